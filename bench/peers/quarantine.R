# Sweeps a grid with deSolve and a compiled model, and prints the seconds and the mean of final(R).
library(deSolve)
dyn.load("quarantine.so")
side <- as.integer(commandArgs(trailingOnly = TRUE)[1])
grid <- expand.grid(alpha = seq(0.2, 1, length.out = side), c = seq(0, 0.5, length.out = side))
final <- function(alpha, c) {
  lsoda(c(0.96248, 0.02789, 0.0025, 0.00198, 0.00515), c(0, 365), "rates", c(alpha, c),
        rtol = 1e-8, atol = 1e-10, dllname = "quarantine", initfunc = "start")[2, 6]
}
seconds <- system.time(finals <- mapply(final, grid$alpha, grid$c))[["elapsed"]]
cat(seconds, format(mean(finals), digits = 15))
