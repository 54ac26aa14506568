# Simulates the portfolios in this folder and writes expected.txt: a name, an R call, and its value.
# Run it here with Rscript and actuar 3.3. The tests only read its output.
library(actuar)
set.seed(7)

# Three regions of four branches, whose labels repeat, with ragged periods and shuffled rows.
portfolio <- function(file, sizes, branch_sd, slope_sd, ragged) {
  d <- data.frame(region = rep(rep(1:3, each = 4), sizes), branch = rep(rep(1:4, 3), sizes))
  n <- nrow(d)
  d$contract <- 1:n
  d$unit <- (d$region - 1) * 4 + d$branch
  level <- 100 + c(-15, 0, 20)[d$region] + rnorm(12, 0, branch_sd)[d$unit] + rnorm(n, 0, 6)
  w <- matrix(round(rlnorm(n, 2, 0.8) * runif(6 * n, 0.7, 1.3), 1), n)
  x <- round(level + outer(rnorm(n, slope_sd, slope_sd), 1:6) + rnorm(6 * n, 0, 15 / sqrt(w)), 1)
  if (branch_sd == 0) x <- round(x - ave(rowMeans(x), d$unit) + ave(rowMeans(x), d$region), 1)
  if (ragged) for (j in 1:n) x[j, sample(6, j %% 3)] <- NA
  w[is.na(x)] <- NA
  long <- na.omit(data.frame(d[rep(1:n, 6), 1:3], period = rep(1:6, each = n), volume = c(w), ratio = c(x)))
  write.csv(long[sample(nrow(long)), ], file, row.names = FALSE, quote = FALSE)
  data.frame(d, x = x, w = w)
}
tree <- portfolio("tree.csv", c(30, 3, 4, 2, 5, 3, 2, 4, 3, 3, 6, 2), 9, 0, TRUE)
level <- portfolio("level.csv", rep(3, 12), 0, 0, FALSE)
trend <- portfolio("trend.csv", rep(2, 12), 9, 4, FALSE)
ragged <- portfolio("ragged.csv", rep(2, 12), 9, 4, TRUE)

out <- file("expected.txt", "w")
record <- function(name, call) {
  value <- unlist(eval(parse(text = call)))
  cat(name, " | ", call, " | ", paste(signif(value, 12), collapse = " "), "\n", sep = "", file = out)
}
methods <- c(unbiased = "Ohlsson", "buhlmann-gisler" = "Buhlmann-Gisler", "bichsel-straub" = "iterative")
for (m in names(methods)) {
  rest <- sprintf("x.1:x.6, w.1:w.6, method = '%s', tol = 1e-13, maxit = 10000", methods[m])
  record(paste("tree", m), sprintf("predict(cm(~region + region:unit + region:unit:contract, tree, %s))", rest))
  if (m != "unbiased") record(paste("level", m), sprintf("predict(cm(~region + region:unit + region:unit:contract, level, %s))$contract", rest))
  for (data in c("trend", "ragged")) {
    call <- "predict(cm(~contract, %s, %s, regformula = ~time, regdata = data.frame(time = 1:6), adj.intercept = %s), newdata = data.frame(time = 7))"
    if (m != "buhlmann-gisler") record(paste(data, "barycentre", m), sprintf(call, data, rest, TRUE))
    if (m == "bichsel-straub") record(paste(data, "origin", m), sprintf(call, data, rest, FALSE))
  }
}
priors <- c(
  poisson = "shape = 3, rate = 2", exponential = "shape = 3, scale = 0.5",
  gamma = "shape = 3, rate = 2, shape.lik = 1.5", normal = "mean = 2, sd = 1.5, sd.lik = 2",
  bernoulli = "shape1 = 2, shape2 = 3", binomial = "shape1 = 2, shape2 = 3, size = 6",
  geometric = "shape1 = 4, shape2 = 3", "negative binomial" = "shape1 = 4, shape2 = 3, size = 2.5",
  pareto = "shape = 3, rate = 2, min = 0.5")
for (l in names(priors)) {
  data <- if (l == "bernoulli") "c(1, 0, 0, 1, 1)" else "c(5, 3, 2, 1, 1)"
  record(sub(" ", "-", l), sprintf("predict(cm('bayes', %s, likelihood = '%s', %s))", data, l, priors[l]))
}
close(out)
