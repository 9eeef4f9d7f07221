# life.R make FILE: writes a million distinct rows. life.R fit FILE: prints the fit's own seconds and its shape.
arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[1] == "make") {
    set.seed(1)
    life <- rweibull(1e6, 1.8, 20000)
    seen <- runif(1e6, 5000, 40000)
    time <- round(pmin(life, seen), 6)
    rows <- data.frame(lower = time, upper = ifelse(life <= seen, time, NA), count = 1)
    write.csv(rows, arguments[2], row.names = FALSE, na = "")
} else {
    library(survival)
    rows <- read.csv(arguments[2])
    took <- system.time(fit <- survreg(Surv(lower, !is.na(upper)) ~ 1, data = rows, weights = count, dist = "weibull"))
    cat(took[["elapsed"]], format(1 / fit$scale, digits = 12), "\n")
}
