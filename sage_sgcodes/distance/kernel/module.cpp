// The Python face of the kernel. See _kernel.pyi for what each call takes and returns.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <optional>

#include "cluster.h"
#include "cycles.h"
#include "enumeration.h"
#include "sampling.h"
#include "threads.h"

namespace py = pybind11;
using namespace sgcodes;

void bind_screening(py::module_& module);

namespace {

using Indices = py::array_t<int, py::array::c_style | py::array::forcecast>;
using Outcome = std::tuple<bool, Support, long long>;  // finished, logical, steps

void check_signals() {
    if (PyErr_CheckSignals()) throw py::error_already_set();
}

int width_of(const py::object& csr) { return csr.attr("shape").cast<std::pair<int, int>>().second; }

Supports supports_of(const py::object& csr) {
    const auto starts = csr.attr("indptr").cast<Indices>(), all = csr.attr("indices").cast<Indices>();
    Supports rows;
    for (py::ssize_t row = 0; row + 1 < starts.size(); ++row)
        rows.emplace_back(all.data() + starts.at(row), all.data() + starts.at(row + 1));
    return rows;
}

BitMatrix matrix_of(const py::object& csr) { return BitMatrix(supports_of(csr), width_of(csr)); }

py::array_t<std::uint8_t> array_of(const BitMatrix& matrix) {
    py::array_t<std::uint8_t> array({matrix.rows, matrix.columns});
    auto entries = array.mutable_unchecked<2>();
    for (int row = 0; row < matrix.rows; ++row)
        for (int column = 0; column < matrix.columns; ++column)
            entries(row, column) = bit(matrix[row], column);
    return array;
}

template <class Job> void run_polled(int threads, Tasks& tasks, const py::function& poll, Job job) {
    py::gil_scoped_release released;
    auto poll_python = [&] {
        py::gil_scoped_acquire acquired;
        check_signals();
        return poll(tasks.total ? double(tasks.done) / double(tasks.total) : 0.0).cast<bool>();
    };
    run_threads(threads, tasks, poll_python, job);
}

Outcome outcome(const Tasks& tasks, long long steps = 0) {
    return {!tasks.cancelled(), tasks.best(), steps};
}

class Search {
  public:
    Search(const py::object& checks, const py::object& observables, const py::object& stabilizers)
        : problem(width_of(checks), supports_of(checks), matrix_of(observables), supports_of(stabilizers)),
          form(Echelon(matrix_of(checks), all_columns(problem.qubits), check_signals)) {
        if (problem.qubits >= 1 << 16) throw py::value_error("too many qubits for the kernel");
    }

    Problem problem;
    const Systematic form;

    void set_symmetries(Supports generators) {
        plan.reset();
        enumeration.reset();
        problem.set_symmetries(std::move(generators));
    }

    Outcome sample(Word seed, long first, long count, int rounds, int above, int enough, int threads,
                   const py::function& poll) const {
        Tasks tasks;
        tasks.total = count;
        run_polled(int(std::min<long>(threads, count)), tasks, poll, [&] {
            Sampler sampler(problem.observables_at, form);
            for (long task; (task = tasks.claim()) < count && tasks.wanted(task); ++tasks.done)
                sampler.run(tasks, task, Random(seed, Word(first + task)), rounds, above, enough);
        });
        return outcome(tasks);
    }

    Outcome cluster(int weight, long least_tasks, int threads, const py::function& poll) {
        if (!plan) plan.emplace(problem);
        Tasks tasks;
        WalkCounts top{};
        int task_size = least_tasks > 1 ? 1 : NO_TASKS - 1;
        auto settled = [&] { return !top.tasks || tasks.cancelled() || !tasks.best().empty(); };
        run_polled(1, tasks, poll, [&] {
            do top = walk_clusters(*plan, weight, tasks, ++task_size, false);
            while (!settled() && top.tasks < least_tasks);
        });
        std::atomic<long long> steps{top.steps};
        if (!settled()) {
            tasks.total = top.tasks;
            run_polled(threads, tasks, poll, [&] {
                steps += walk_clusters(*plan, weight, tasks, task_size, true).steps_in_tasks;
            });
        }
        return outcome(tasks, steps);
    }

    Enumeration::Choice choose_enumeration(int weight) {
        if (!enumeration) enumeration.emplace(problem);
        return enumeration->cheapest(weight);
    }

    Outcome enumerate(int weight, int most, int threads, const py::function& poll) {
        const Enumeration::Choice choice = choose_enumeration(weight);
        Tasks tasks;
        run_polled(threads, tasks, poll, [&] { enumeration->run(tasks, choice, most, weight); });
        return outcome(tasks);
    }

    Outcome cycles(int threads, const py::function& poll) const {
        if (longest(problem.checks_at) > 2) throw py::value_error("the checks do not form a graph");
        Tasks tasks;
        run_polled(threads, tasks, poll, [&] { shortest_cycles(problem, tasks); });
        return outcome(tasks);
    }

  private:
    std::optional<ClusterPlan> plan;
    std::optional<Enumeration> enumeration;
};

}  // namespace

PYBIND11_MODULE(_kernel, module) {
    module.def("cap_cpu_level", [](int cap) { return cpu_level_cap = cap, cpu_level(); });
    module.def("rank", [](const py::object& csr) { return rank(matrix_of(csr), check_signals); });
    module.def("null_space", [](const py::object& csr) {
        const Echelon echelon(matrix_of(csr), all_columns(width_of(csr)), check_signals);
        return array_of(echelon.null_vectors(echelon.free));
    });
    module.def("logical_pairs", [](const py::object& first, const py::object& second) {
        const LogicalPairs pairs(matrix_of(first), matrix_of(second), check_signals);
        return std::pair(array_of(pairs.commuting_with_first()), array_of(pairs.commuting_with_second()));
    });
    py::class_<Search>(module, "Search")
        .def(py::init<const py::object&, const py::object&, const py::object&>())
        .def("nullity", [](const Search& search) { return search.form.rows.rows; })
        .def("all_even", [](const Search& search) { return search.form.all_even(); })
        .def("first_logical", [](const Search& search) { return search.form.lightest_logical(search.problem); })
        .def("set_symmetries", &Search::set_symmetries)
        .def("sample", &Search::sample)
        .def("cluster", &Search::cluster)
        .def("enumeration_cost", [](Search& search, int weight) {
            const Enumeration::Choice choice = search.choose_enumeration(weight);
            return std::pair(choice.sums, choice.reach);
        })
        .def("enumerate", &Search::enumerate)
        .def("cycles", &Search::cycles);
    bind_screening(module);
}
