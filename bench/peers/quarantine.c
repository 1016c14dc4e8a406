// The quarantine model, compiled for deSolve.
static double parameters[2];

void start(void (*take)(int*, double*)) {
    int count = 2;
    take(&count, parameters);
}

void rates(int* count, double* t, double* y, double* dy, double* extra, int* sizes) {
    const double c = parameters[1], infection = parameters[0] * y[0] * (y[2] + y[3]);
    dy[0] = 0.0125 - 0.0125 * y[0] - infection;
    dy[1] = infection - 1.0125 * y[1];
    dy[2] = 0.4 * y[1] - (c + 0.08714875) * y[2];
    dy[3] = 0.1 * y[1] - 0.08714875 * y[3];
    dy[4] = (0.087 + c) * y[2] + 0.087 * y[3] + 0.5 * y[1] - 0.0125 * y[4];
}
