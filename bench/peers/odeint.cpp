// A sweep with Boost.Odeint's dopri5, written as one would for speed: a state of fixed size, and an inlined model.
// Usage: odeint quarantine|regions SIDE FILE. It writes the CSV, and prints the seconds spent solving.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

struct Quarantine {
    using State = std::array<double, 5>;
    static constexpr double low[] = {0.2, 0}, high[] = {1, 0.5};
    static constexpr int outcome = 4;
    double alpha, c;

    static State start() { return {0.96248, 0.02789, 0.0025, 0.00198, 0.00515}; }

    void operator()(const State& y, State& dy, double) const {
        constexpr double mu = 0.0125, beta = 0.4, gamma = 0.5, rho = 0.087, theta = 0.087, death = 0.00014875;
        const double infection = alpha * y[0] * (y[2] + y[3]);
        dy[0] = mu - mu * y[0] - infection;
        dy[1] = infection - (mu + 1) * y[1];
        dy[2] = beta * y[1] - (c + rho + death) * y[2];
        dy[3] = (1 - beta - gamma) * y[1] - (theta + death) * y[3];
        dy[4] = (rho + c) * y[2] + theta * y[3] + gamma * y[1] - mu * y[4];
    }
};

// SEIR in each of sixteen regions on a ring.
struct Regions {
    static constexpr int n = 16;
    using State = std::array<double, 4 * n>;
    static constexpr double low[] = {0.25, 0.1}, high[] = {0.6, 0.2};
    static constexpr int outcome = 3 * n + n / 2;
    double beta, gamma;

    static State start() {
        State y{};
        std::fill(y.begin(), y.begin() + n, 1);
        y[0] = 0.999;
        y[2 * n] = 0.001;
        return y;
    }

    void operator()(const State& y, State& dy, double) const {
        const double *S = &y[0], *E = &y[n], *I = &y[2 * n];
        for (int k = 0; k < n; k++) {
            const double infection = beta * S[k] * (0.9 * I[k] + 0.05 * (I[(k + 1) % n] + I[(k + n - 1) % n]));
            dy[k] = -infection;
            dy[n + k] = infection - 0.25 * E[k];
            dy[2 * n + k] = 0.25 * E[k] - gamma * I[k];
            dy[3 * n + k] = gamma * I[k];
        }
    }
};

template <class Model>
void sweep(int side, const char* path) {
    namespace odeint = boost::numeric::odeint;
    std::vector<double> rows;
    const auto began = std::chrono::steady_clock::now();
    for (int i = 0; i < side; i++) {
        for (int j = 0; j < side; j++) {
            const double a = Model::low[0] + (Model::high[0] - Model::low[0]) * i / (side - 1);
            const double b = Model::low[1] + (Model::high[1] - Model::low[1]) * j / (side - 1);
            auto y = Model::start();
            auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<typename Model::State>>(1e-10, 1e-8);
            odeint::integrate_adaptive(stepper, Model{a, b}, y, 0.0, 365.0, 0.1);
            rows.insert(rows.end(), {a, b, y[Model::outcome]});
        }
    }
    std::printf("%g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());

    std::FILE* file = std::fopen(path, "w");
    std::fputs("a,b,outcome\n", file);
    for (std::size_t k = 0; k < rows.size(); k++) {
        char text[32];
        char* end = std::to_chars(text, text + 31, rows[k]).ptr;
        *end++ = k % 3 == 2 ? '\n' : ',';
        std::fwrite(text, 1, end - text, file);
    }
    std::fclose(file);
}

int main(int, char** argv) {
    (std::string(argv[1]) == "regions" ? sweep<Regions> : sweep<Quarantine>)(std::stoi(argv[2]), argv[3]);
}
