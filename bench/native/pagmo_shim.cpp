// A C interface to pagmo's problems and algorithms, so that the benchmarks can call both in process.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>

#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/cstrs_self_adaptive.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/ackley.hpp>
#include <pagmo/problems/cec2006.hpp>
#include <pagmo/problems/cec2013.hpp>
#include <pagmo/problems/cec2014.hpp>
#include <pagmo/problems/rastrigin.hpp>
#include <pagmo/problems/rosenbrock.hpp>
#include <pagmo/problems/translate.hpp>
#include <pagmo/problems/zdt.hpp>

using pagmo::vector_double;

struct Shape {
    int32_t dimensions, objectives, equalities, inequalities;
};

struct Outcome {
    double best;  // The lowest feasible first objective, or infinity.
    int64_t evaluations;
    double seconds;
};

namespace {

constexpr double equality_tolerance = 1e-4;
constexpr unsigned inner_generations = 1;

thread_local std::string last_error;

struct Finished {};

// Passes evaluations on, keeps the best, and ends the run at exactly the budget or at the target.
struct Watched {
    const pagmo::problem *inner = nullptr;
    Outcome *outcome = nullptr;
    int64_t budget = 0;
    double target = 0;

    vector_double fitness(const vector_double &point) const {
        if (outcome->evaluations >= budget || outcome->best <= target) {
            throw Finished{};
        }
        auto values = inner->fitness(point);
        outcome->evaluations++;
        if (values[0] < outcome->best && (inner->get_nc() == 0 || inner->feasibility_f(values))) {
            outcome->best = values[0];
        }
        return values;
    }

    std::pair<vector_double, vector_double> get_bounds() const { return inner->get_bounds(); }
    vector_double::size_type get_nobj() const { return inner->get_nobj(); }
    vector_double::size_type get_nec() const { return inner->get_nec(); }
    vector_double::size_type get_nic() const { return inner->get_nic(); }
};

pagmo::problem make_problem(const std::string &family, unsigned number, unsigned dimensions) {
    if (family == "cec2014") return pagmo::problem{pagmo::cec2014{number, dimensions}};
    if (family == "cec2013") return pagmo::problem{pagmo::cec2013{number, dimensions}};
    if (family == "cec2006") return pagmo::problem{pagmo::cec2006{number}};
    if (family == "zdt") return pagmo::problem{pagmo::zdt{number, dimensions}};
    if (family == "rastrigin") return pagmo::problem{pagmo::rastrigin{dimensions}};
    if (family == "rosenbrock") return pagmo::problem{pagmo::rosenbrock{dimensions}};
    if (family == "ackley") return pagmo::problem{pagmo::ackley{dimensions}};
    throw std::invalid_argument("there is no family of problems called " + family);
}

// pagmo's defaults, except that no tolerance ends a run before its budget and that cmaes keeps to the bounds.
// nsga2-paper has the settings of Deb et al. (2002) instead.
pagmo::algorithm make_algorithm(const std::string &name, unsigned generations, unsigned seed, size_t dimensions) {
    if (name == "de") return pagmo::algorithm{pagmo::de{generations, 0.8, 0.9, 2, 0, 0, seed}};
    if (name == "sade") return pagmo::algorithm{pagmo::sade{generations, 2, 1, 0, 0, false, seed}};
    if (name == "de1220") {
        const auto &variants = pagmo::de1220_statics<void>::allowed_variants;
        return pagmo::algorithm{pagmo::de1220{generations, variants, 1, 0, 0, false, seed}};
    }
    if (name == "cmaes") return pagmo::algorithm{pagmo::cmaes{generations, -1, -1, -1, -1, 0.5, 0, 0, false, true, seed}};
    if (name == "pso") return pagmo::algorithm{pagmo::pso{generations, 0.7298, 2.05, 2.05, 0.5, 5, 2, 4, false, seed}};
    if (name == "nsga2") return pagmo::algorithm{pagmo::nsga2{generations, 0.95, 10, 0.01, 50, seed}};
    if (name == "nsga2-paper") return pagmo::algorithm{pagmo::nsga2{generations, 0.9, 20, 1.0 / dimensions, 20, seed}};
    if (name == "cstrs_self_adaptive") {
        const auto inner = make_algorithm("de", inner_generations, seed, dimensions);
        return pagmo::algorithm{pagmo::cstrs_self_adaptive{generations, inner, seed}};
    }
    throw std::invalid_argument("there is no algorithm called " + name);
}

vector_double tolerances_of(const pagmo::problem &problem) {
    vector_double tolerances(problem.get_nc(), 0);
    std::fill_n(tolerances.begin(), problem.get_nec(), equality_tolerance);
    return tolerances;
}

}  // namespace

extern "C" {

const char *shim_error() { return last_error.c_str(); }

// Returns null on an error. A shift, where given, moves the function and its bounds.
pagmo::problem *shim_open(const char *family, int32_t number, int32_t dimensions, const double *shift, Shape *shape) {
    try {
        auto problem = make_problem(family, number, dimensions);
        if (shift != nullptr) {
            problem = pagmo::problem{pagmo::translate{problem, vector_double(shift, shift + problem.get_nx())}};
        }
        problem.set_c_tol(tolerances_of(problem));
        *shape = {int32_t(problem.get_nx()), int32_t(problem.get_nobj()), int32_t(problem.get_nec()), int32_t(problem.get_nic())};
        return new pagmo::problem{std::move(problem)};
    } catch (const std::exception &error) {
        last_error = error.what();
        return nullptr;
    }
}

void shim_close(pagmo::problem *problem) { delete problem; }

void shim_bounds(const pagmo::problem *problem, double *lower, double *upper) {
    std::copy(problem->get_lb().begin(), problem->get_lb().end(), lower);
    std::copy(problem->get_ub().begin(), problem->get_ub().end(), upper);
}

// The objective at the best known point of a CEC2006 problem; NaN for any other.
double shim_best_known(const pagmo::problem *problem) {
    const auto *constrained = problem->extract<pagmo::cec2006>();
    return constrained == nullptr ? std::numeric_limits<double>::quiet_NaN() : problem->fitness(constrained->best_known())[0];
}

// Writes each point's objectives, equalities and inequalities, in rows that lie `stride` apart.
void shim_evaluate(const pagmo::problem *problem, const double *points, int32_t count, double *scores, int32_t stride) {
    vector_double point(problem->get_nx());
    for (int32_t i = 0; i < count; i++) {
        std::copy_n(points + i * point.size(), point.size(), point.begin());
        const auto values = problem->fitness(point);
        std::copy(values.begin(), values.end(), scores + i * stride);
    }
}

// Times whole generations on the problem itself, with nothing of ours in between. Returns zero on an error.
int32_t shim_time(const pagmo::problem *problem, const char *algorithm, int32_t size, int32_t generations,
                  int32_t seed, Outcome *outcome) {
    try {
        const auto start = std::chrono::steady_clock::now();
        const auto last = make_algorithm(algorithm, generations, seed, problem->get_nx())
                              .evolve(pagmo::population{*problem, unsigned(size), unsigned(seed)});
        outcome->seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        outcome->evaluations = int64_t(last.get_problem().get_fevals() - problem->get_fevals());
        outcome->best = problem->get_nobj() == 1 ? last.champion_f()[0] : std::numeric_limits<double>::quiet_NaN();
        return 1;
    } catch (const std::exception &error) {
        last_error = error.what();
        return 0;
    }
}

// Returns zero on an error. With several objectives, `front` receives those of the last population, a row each.
int32_t shim_solve(const pagmo::problem *problem, const char *algorithm, int32_t size, int64_t budget,
                   double target, int32_t seed, Outcome *outcome, double *front) {
    *outcome = {std::numeric_limits<double>::infinity(), 0, 0};
    const auto start = std::chrono::steady_clock::now();
    const bool several = problem->get_nobj() > 1;
    try {
        pagmo::problem watched{Watched{problem, outcome, budget, target}};
        watched.set_c_tol(tolerances_of(*problem));
        const int64_t affordable = budget / size - (several ? 1 : 0);
        const auto generations = unsigned(std::min<int64_t>(affordable, std::numeric_limits<int32_t>::max()));
        const auto last = make_algorithm(algorithm, generations, seed, problem->get_nx())
                              .evolve(pagmo::population{watched, unsigned(size), unsigned(seed)});
        for (size_t i = 0; several && i < last.size(); i++) {
            front = std::copy_n(last.get_f()[i].begin(), problem->get_nobj(), front);
        }
    } catch (const Finished &) {
    } catch (const std::exception &error) {
        last_error = error.what();
        return 0;
    }
    outcome->seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return 1;
}
}
