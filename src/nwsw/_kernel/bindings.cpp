// The module `nwsw._kernel.native`. Its interface is described in native.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <unistd.h>

#include <stdexcept>

#include "batch/job.hpp"
#include "rows/tsv.hpp"
#include "vector/cpu_choice.hpp"

namespace nb = nanobind;

namespace nwsw {
namespace {

using Bounds = nb::ndarray<const int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indices = std::vector<uint32_t>;

const Build& build_named(std::string_view name) {
    for (const Build* build : usable_builds())
        if (name == build->name) return *build;
    throw std::invalid_argument("this CPU has no such kernel");
}

int64_t length_at(const Bounds& bounds, size_t index) {
    if (index + 1 >= bounds.size()) throw std::out_of_range("no such sequence");
    return bounds(index + 1) - bounds(index);
}

Text text_at(std::string_view letters, const Bounds& bounds, size_t index) {
    const int64_t length = length_at(bounds, index), from = bounds(index);
    if (from < 0 || length < 0 || size_t(from + length) > letters.size())
        throw std::out_of_range("bounds outside the letters");
    if (length > INT32_MAX)
        throw std::overflow_error("a sequence is longer than 2,147,483,647 letters");
    return {reinterpret_cast<const uint8_t*>(letters.data()) + from, length};
}

// A forked child has a copy of the job but none of its threads, so it must not wait for them.
struct OwnedJob {
    std::unique_ptr<Job> job;
    const pid_t owner = getpid();

    ~OwnedJob() {
        if (getpid() != owner) static_cast<void>(job.release());
    }
};

void start_job(OwnedJob* owned, const Scheme& scheme, std::string_view queries, Bounds query_bounds,
               const Indices& query_index, std::string_view targets, Bounds target_bounds,
               const Indices& target_index, std::string_view build, int64_t hits, int threads,
               int64_t memory) {
    if (query_index.size() != target_index.size() || hits < 0 || threads < 1)
        throw std::invalid_argument("bad job");
    Workload workload{scheme, build_named(build), {}, hits, memory};
    workload.pairs.reserve(query_index.size());
    for (size_t at = 0; at < query_index.size(); ++at)
        workload.pairs.push_back({text_at(queries, query_bounds, query_index[at]),
                                  text_at(targets, target_bounds, target_index[at]),
                                  query_index[at], target_index[at]});
    new (owned) OwnedJob{std::make_unique<Job>(std::move(workload), threads)};
}

template <class Convert>
nb::list collect(OwnedJob& owned, Convert convert) {
    Job& job = *owned.job;
    if (!job.wait(0)) throw std::logic_error("the job is still running");
    nb::list items;
    job.for_each_result(
        [&](size_t pair, const Result& result) { items.append(convert(pair, result)); });
    return items;
}

// One side of a chunk of pairs: a `Records` block, and an index into it for each row.
class Side {
  public:
    Side(nb::handle records, Indices index)
        : names_(nb::cast<nb::list>(records.attr("names"))),
          bounds_(nb::cast<Bounds>(records.attr("bounds"))),
          strands_(nb::cast<std::string>(records.attr("strands"))),
          index_(std::move(index)) {}

    TsvRecord operator[](size_t row) const {
        const size_t at = index_.at(row);
        if (at >= names_.size()) throw std::out_of_range("no such name");
        return {nb::cast<std::string_view>(names_[at]), length_at(bounds_, at), strands_.at(at)};
    }

  private:
    nb::list names_;
    Bounds bounds_;
    std::string strands_;
    Indices index_;
};

nb::str tsv_rows(nb::handle queries, Indices query_index, nb::handle targets, Indices target_index,
                 const std::vector<Score>& scores, const nb::list& paths) {
    const Side query(queries, std::move(query_index)), target(targets, std::move(target_index));
    TsvWriter writer;
    for (size_t row = 0; row < paths.size(); ++row) {
        const auto fields = nb::cast<nb::tuple>(paths[row]);
        if (fields.size() != 9) throw std::invalid_argument("not a path");
        const auto at = [&](size_t field) { return nb::cast<int64_t>(fields[field]); };
        const Result path = {scores.at(row), at(0), at(1), at(2), at(3),
                             at(4),          at(5), at(6), at(7), {}};
        writer.add(query[row], target[row], path, nb::cast<std::string_view>(fields[8]));
    }
    return nb::str(writer.text.data(), writer.text.size());
}

}  // namespace
}  // namespace nwsw

NB_MODULE(native, module) {
    using namespace nwsw;
    using namespace nb::literals;

    // A job that Ctrl-C left in a traceback is no leak worth a report.
    nb::set_leak_warnings(false);

    module.def("builds", [] {
        std::vector<std::string> names;
        for (const Build* build : usable_builds()) names.emplace_back(build->name);
        return names;
    });

    module.def("tsv_rows", tsv_rows);

    nb::class_<Scheme>(module, "Scheme")
        .def(
            "__init__",
            [](Scheme* scheme, std::vector<std::string> spellings, std::vector<Score> pair,
               std::vector<Score> query_gap, std::vector<Score> target_gap, Score opening,
               bool local, std::array<bool, 4> free) {
                new (scheme) Scheme({spellings, pair, query_gap, target_gap, opening, local, free});
            },
            "spellings"_a, "pair"_a, "query_gap"_a, "target_gap"_a, "opening"_a, "local"_a,
            "free"_a);

    // The job reads the scheme and both strings in place, so it keeps them alive.
    nb::class_<OwnedJob>(module, "Job")
        .def("__init__", start_job, "scheme"_a, "queries"_a, "query_bounds"_a, "query_index"_a,
             "targets"_a, "target_bounds"_a, "target_index"_a, "build"_a, "hits"_a, "threads"_a,
             "memory"_a, nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 6>())
        .def(
            "wait", [](OwnedJob& owned, double seconds) { return owned.job->wait(seconds); },
            nb::call_guard<nb::gil_scoped_release>())
        .def("fraction_done", [](OwnedJob& owned) { return owned.job->fraction_done(); })
        .def("owners",
             [](OwnedJob& job) {
                 return collect(job, [](size_t pair, const Result&) { return pair; });
             })
        .def("scores",
             [](OwnedJob& job) {
                 return collect(job, [](size_t, const Result& result) { return result.score; });
             })
        .def("paths", [](OwnedJob& job) {
            return collect(job, [](size_t, const Result& path) {
                return nb::make_tuple(path.query_from, path.query_to, path.target_from,
                                      path.target_to, path.length, path.identities,
                                      path.similarities, path.gaps, path.cigar);
            });
        });
}
