/* Process capability against a specification. No I/O or allocation. */
#pragma once

/* Cp, Cpl, Cpu and Cpk from the sigma within subgroups; Pp and so on from the overall one. */
struct capability_indices {
    double potential, lower, upper, worst;
};

/* A limit that does not exist is NAN, and so is each index that needs it, or all without a sigma above zero. */
struct capability_indices capability_of(double mean, double sigma, double lsl, double usl);
