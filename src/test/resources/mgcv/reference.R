# Writes rows.csv, and in expected.csv the curves that mgcv 1.8-41 fits to it: Rscript reference.R
library(mgcv)
set.seed(24)
n <- 1500
rows <- data.frame(
  use = sample(c("own", "trade"), n, TRUE, c(0.7, 0.3)),
  age = sample(17:88, n, TRUE),
  volume = sample(1:6, n, TRUE)
)
rate <- c(own = 0.4, trade = 0.55)[rows$use] * exp(exp(-(rows$age - 17) / 9) + (rows$age > 70) * 0.3)
rows$count <- rpois(n, rows$volume * rate)
rows$amount <- round(rgamma(n, 2 * rows$volume, 2 / (1000 * rate)), 2)
write.csv(rows, "rows.csv", row.names = FALSE, quote = FALSE)

knots <- c(18, 21, 25, 30, 40, 55, 70, 85)
hats <- function(age) sapply(seq_along(knots), function(k) approx(knots, diag(8)[k, ], age, rule = 2)$y)[, -1]
steps <- list(curve = list(crossprod(diff(diag(8))[, -1])))
rows$curve <- hats(rows$age)
counts <- gam(count ~ use + curve + offset(log(volume)), poisson, rows, paraPen = steps, method = "REML")
sizes <- gam(amount / volume ~ use + curve, Gamma("log"), rows, weights = volume, paraPen = steps, method = "REML")

at <- list(use = rep("own", 8), curve = hats(knots), volume = rep(1, 8))
expected <- data.frame(
  age = knots,
  counts = predict(counts, at, type = "response"),
  sizes = predict(sizes, at, type = "response"),
  counts_freedom = sum(counts$edf[-(1:2)])
)
write.csv(expected, "expected.csv", row.names = FALSE, quote = FALSE)
