// The Markov SIR model by Gillespie's direct method, as a plain loop on the standard library's generator.
// Usage: gillespie POPULATION RUNS. It prints the seconds spent, and the final size's mean and standard error.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <string>

int main(int, char** argv) {
    const int n = std::stoi(argv[1]), runs = std::stoi(argv[2]);
    const double contact = 0.5 / n, gamma = 0.25, end = 1000;
    std::mt19937_64 generator(1);
    const auto uniform = [&] { return ((generator() >> 12) + 0.5) * 0x1p-52; };
    double sum = 0, squares = 0;
    const auto began = std::chrono::steady_clock::now();
    for (int run = 0; run < runs; run++) {
        int S = n - 1, I = 1;
        for (double t = 0; I > 0;) {
            const double infection = contact * S * I, total = infection + gamma * I;
            t -= std::log(uniform()) / total;
            if (t > end) {
                break;
            }
            if (uniform() * total < infection) {
                S--;
                I++;
            } else {
                I--;
            }
        }
        const double R = n - S - I;
        sum += R;
        squares += R * R;
    }
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    const double mean = sum / runs;
    std::printf("%g %.10g %g\n", seconds, mean, std::sqrt((squares / runs - mean * mean) / runs));
}
