# A contender of scripts/benchmark: mgcv's discretised additive model for claim counts.
# Rscript bam.R FOLDER OUTPUT.csv
suppressPackageStartupMessages({
  library(data.table)
  library(mgcv)
})
arguments <- commandArgs(trailingOnly = TRUE)
cores <- parallel::detectCores()
setDTthreads(cores)
rows <- rbindlist(lapply(Sys.glob(file.path(arguments[1], "*.csv")), fread))
factors <- paste0("factor_", 1:7)
rows[, (factors) := lapply(.SD, factor), .SDcols = factors]
terms <- c(
  factors[1:6], sprintf("s(number_%d, bs = 'cr')", 1:6), "s(factor_7, bs = 're')",
  "offset(log(volume))"
)
fit <- bam(reformulate(terms, "loss"), poisson, rows, discrete = TRUE, nthreads = cores)
fwrite(data.table(contract = rows$contract, tariff_rate = fitted(fit) / rows$volume), arguments[2])
