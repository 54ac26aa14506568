# Writes selected.csv, the rates of the first rows of rows.csv under selections: Rscript selected.R
library(statmod)
rows <- read.csv("rows.csv")
tight <- list(epsilon = 1e-14, maxit = 100)
knots <- c(18, 30, 45, 60, 80)
b <- rows$zone == "b"
c3 <- rows$zone == "c"
trade <- rows$use == "trade"

rates <- function(power, x, held = 0) {
  held <- rep(held, length.out = nrow(rows))
  glm(rows$loss / rows$volume ~ 0 + cbind(rep(1, nrow(rows)), x), tweedie(power, 0),
    weights = rows$volume, offset = held, control = tight
  )
}

# The same with the penalty beta' S beta / 2, and with the coefficients that are not NA held.
penalised <- function(power, x, s, held) {
  free <- is.na(held)
  beta <- ifelse(free, 0, held)
  for (i in 1:200) {
    mu <- drop(exp(x %*% beta))
    score <- crossprod(x, mu^(1 - power) * (rows$loss - rows$volume * mu)) - s %*% beta
    curvature <- crossprod(x, x * rows$volume * mu^(2 - power)) + s
    beta[free] <- beta[free] + solve(curvature[free, free], score[free])
  }
  drop(exp(x %*% beta))
}

after <- function(free, s) {
  whole <- matrix(0, free + nrow(s), free + nrow(s))
  whole[-(1:free), -(1:free)] <- s
  whole
}

cases <- function(power) {
  free <- coef(rates(power, cbind(b, c3, trade, rows$age)))
  linear <- sapply(1:5, function(k) approx(knots, 1:5 == k, rows$age)$y)
  banded <- outer(findInterval(rows$age, knots), 1:5, "==")
  steps <- after(2, crossprod(diff(diag(5))) / 0.01)
  at_18 <- c(NA, NA, log(1.8), NA, 0, NA, NA)
  held <- rates(power, cbind(c3, trade, rows$age), log(1.2) * b)
  rounded <- log(round(exp(coef(held)[2:3]), 1))
  pairs <- cbind(!trade & !b & !c3, !trade & b, !trade & c3, trade & !b & !c3, trade & b, trade & c3)
  all <- list(
    held = fitted(held),
    based = fitted(rates(power, cbind(!b & !c3, trade, rows$age), log(2.5) * b)),
    bounded = fitted(rates(power, cbind(trade, rows$age), log(1.2) * b + log(0.7) * c3)),
    line = fitted(rates(power, cbind(b, c3, trade), log(0.995) * rows$age)),
    grouped = fitted(rates(power, cbind(trade, rows$age), log(1.1) * (b | c3))),
    unrefitted = fitted(rates(power, NULL, cbind(b, c3, trade, rows$age) %*% c(log(1.2), free[3:5]))),
    rounded = fitted(rates(power, NULL, cbind(b, c3, trade, rows$age) %*% c(log(1.2), rounded, coef(held)[4]))),
    curve = penalised(power, cbind(1, trade, linear), steps, at_18),
    bands = penalised(power, cbind(1, trade, banded), steps, at_18),
    ordered = penalised(
      power, cbind(1, trade, c3, !b & !c3, b), after(2, crossprod(diff(diag(3))) / 0.01), c(NA, NA, NA, 0, log(1.2))
    )
  )
  # Credible levels are normal in their logarithms only above the power 1.
  if (power > 1) {
    all$credible <- penalised(power, cbind(1, trade, !b & !c3, b, c3), after(2, diag(3) / 0.05), c(NA, NA, NA, log(1.2), NA))
    all$interaction <- penalised(
      power, cbind(1, trade, b, c3, pairs), after(4, diag(6) / 0.05), c(rep(NA, 8), log(1.4), NA)
    )
  }
  data.frame(case = names(all), power, signif(t(sapply(all, head, 12)), 12))
}

write.csv(do.call(rbind, lapply(c(1, 1.3, 2), cases)), "selected.csv", row.names = FALSE, quote = FALSE)
