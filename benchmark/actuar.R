# A contender of scripts/benchmark: Rscript actuar.R CSV_FOLDER OUTPUT.csv
suppressPackageStartupMessages({
  library(data.table)
  library(actuar)
})
arguments <- commandArgs(trailingOnly = TRUE)
setDTthreads(0)

files <- list.files(arguments[1], pattern = "csv$", full.names = TRUE)
rows <- rbindlist(lapply(files, fread, select = c("contract", "period", "volume", "loss")))
rows[, `:=`(ratio = loss / volume, loss = NULL)]
periods <- uniqueN(rows$period)
wide <- dcast(rows, contract ~ period, value.var = c("ratio", "volume"))
rm(rows)
setDF(wide)

fit <- cm(~contract, wide,
  ratios = 1 + seq_len(periods), weights = 1 + periods + seq_len(periods), method = "iterative"
)
fwrite(list(contract = wide$contract, premium = predict(fit)), arguments[2])
