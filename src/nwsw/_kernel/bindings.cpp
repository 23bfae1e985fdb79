// The module `nwsw._kernel.native`. Its interface is described in native.pyi.
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <unistd.h>

#include "batch/job.hpp"
#include "blocks.hpp"
#include "long_pair/long_pair.hpp"
#include "rescore.hpp"
#include "rows/row_writer.hpp"
#include "vector/cpu_choice.hpp"

namespace nwsw {
namespace {

const Build& build_named(std::string_view name) {
    for (const Build* build : usable_builds())
        if (name == build->name) return *build;
    throw std::invalid_argument("this CPU has no such kernel");
}

Text text_at(std::string_view letters, const Bounds& bounds, size_t index) {
    return as_text(slice_at(letters, bounds, index));
}

nb::tuple as_tuple(const Result& path) {
    return nb::make_tuple(path.query_from, path.query_to, path.target_from, path.target_to,
                          path.length, path.identities, path.similarities, path.gaps, path.cigar);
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
               int64_t memory, bool twins, int64_t top, std::vector<int64_t> query_numbers,
               std::optional<Score> least, int shortcuts) {
    const size_t count = query_index.size();
    if (target_index.size() != count || hits < 0 || threads < 1 || top < 0 ||
        (top && query_numbers.size() != count) || (twins && count % 2) ||
        (hits > 1 && (twins || top || least)))
        throw std::invalid_argument("bad job");
    Rivalry rivalry = {twins, top, std::move(query_numbers)};
    if (least) rivalry.least = *least / scheme.unit + (*least % scheme.unit > 0);
    Workload workload{
        scheme, build_named(build), {}, hits, memory, std::move(rivalry), Shortcuts(shortcuts)};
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

nb::tuple align_pair(const Scheme& scheme, std::string_view query, std::string_view target,
                     std::string_view build, int64_t memory) {
    Control control;
    Worker worker{build_named(build), memory, control};
    const bool transposed = scheme.transposes(as_text(query), as_text(target));
    if (transposed) std::swap(query, target);
    LongPair pair(scheme.costs(transposed), as_text(query), as_text(target), worker);
    const Result found = pair.align(1, minus_infinity)[0];
    return nb::make_tuple(found.score * scheme.unit, as_tuple(found));
}

std::vector<Score> score_rows(const Scheme& scheme, std::string_view queries, Bounds query_bounds,
                              const Indices& query_index, std::string_view targets,
                              Bounds target_bounds, const Indices& target_index, uint8_t gap) {
    std::vector<Score> scores;
    for (size_t at = 0; at < query_index.size(); ++at) {
        const Text query = text_at(queries, query_bounds, query_index[at]),
                   target = text_at(targets, target_bounds, target_index.at(at));
        if (query.size != target.size) break;
        scores.push_back(rescore(scheme.costs(false), query, target, gap) * scheme.unit);
    }
    return scores;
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

    module.def("align_pair", align_pair);
    module.def("score_rows", score_rows);

    module.def("fields", [] {
        std::vector<std::string_view> names;
        for (const Field& field : fields()) names.push_back(field.name);
        return names;
    });

    nb::class_<RowWriter>(module, "RowWriter")
        .def(nb::init<const std::vector<std::vector<std::string>>&, std::vector<uint8_t>,
                      const RowWriter::Given&, nb::handle, std::vector<Score>, nb::list, bool, bool,
                      bool, std::string_view, int>())
        .def("next", &RowWriter::next);

    nb::class_<Scheme>(module, "Scheme")
        .def(
            "__init__",
            [](Scheme* scheme, std::vector<std::string> spellings, std::vector<Score> pair,
               std::vector<bool> identical, std::vector<Score> query_gap,
               std::vector<Score> target_gap, Score opening, bool local, std::array<bool, 4> free,
               bool nucleotides, bool circular, std::vector<Score> openings) {
                new (scheme) Scheme({spellings, pair, query_gap, target_gap, opening, local, free,
                                     nucleotides, circular, identical, openings});
            },
            "spellings"_a, "pair"_a, "identical"_a, "query_gap"_a, "target_gap"_a, "opening"_a,
            "local"_a, "free"_a, "nucleotides"_a, "circular"_a, "openings"_a);

    // The job reads the scheme and both strings in place, so it keeps them alive.
    nb::class_<OwnedJob>(module, "Job")
        .def("__init__", start_job, "scheme"_a, "queries"_a, "query_bounds"_a, "query_index"_a,
             "targets"_a, "target_bounds"_a, "target_index"_a, "build"_a, "hits"_a, "threads"_a,
             "memory"_a, "twins"_a, "top"_a, "query_numbers"_a, "least"_a.none(), "shortcuts"_a,
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 6>())
        .def(
            "wait", [](OwnedJob& owned, double seconds) { return owned.job->wait(seconds); },
            nb::call_guard<nb::gil_scoped_release>())
        .def("fraction_done", [](OwnedJob& owned) { return owned.job->fraction_done(); })
        .def("routes",
             [](OwnedJob& owned) {
                 const Job& job = *owned.job;
                 return std::map<std::string, int64_t>{
                     {"seeds", job.settled_by(Route::seeded)},
                     {"bytes", job.settled_by(Route::byte_scores)},
                     {"tiles", job.settled_by(Route::tiled_lanes)},
                     {"bridges", job.bridges()}};
             })
        .def("owners",
             [](OwnedJob& job) {
                 return collect(job, [](size_t pair, const Result&) { return pair; });
             })
        .def("scores",
             [](OwnedJob& job) {
                 return collect(job, [unit = job.job->unit()](size_t, const Result& result) {
                     return result.score * unit;
                 });
             })
        .def("paths", [](OwnedJob& job) {
            return collect(job, [](size_t, const Result& path) { return as_tuple(path); });
        });
}
