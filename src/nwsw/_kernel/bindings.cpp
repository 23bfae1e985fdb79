// The Python extension module `nwsw._kernel.native`, made with nanobind. It checks and converts
// arguments for the aligner (`Scheme`, `Job`) and the output (`RowWriter`, `BlockCutter`). The
// interface is documented in native.pyi.
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <unistd.h>

#include "batch/job.hpp"
#include "long_pair/long_pair.hpp"
#include "long_pair/score_sweep.hpp"
#include "record_blocks.hpp"
#include "rescore.hpp"
#include "rows/bins.hpp"
#include "rows/blocks.hpp"
#include "rows/row_writer.hpp"
#include "simd/cpu_dispatch.hpp"

namespace nwsw {
namespace {

const SimdBuild& find_build(std::string_view name) {
    // Cached, because CPU detection is slow.
    static const std::vector<const SimdBuild*> builds = usable_builds();
    for (const SimdBuild* build : builds)
        if (name == build->name) return *build;
    throw std::invalid_argument("this CPU has no such kernel");
}

// The queries or the targets: concatenated sequences, their bounds, and an index for each pair.
using IndexedSequences = std::tuple<std::string_view, RecordBounds, Indices>;

std::vector<SequencePair> pairs_of(const IndexedSequences& queries,
                                   const IndexedSequences& targets) {
    const auto& [query_residues, query_bounds, query_index] = queries;
    const auto& [target_residues, target_bounds, target_index] = targets;
    if (query_index.size() != target_index.size())
        throw std::invalid_argument("the numbers of queries and targets differ");
    std::vector<SequencePair> pairs;
    pairs.reserve(query_index.size());
    for (size_t index = 0; index < query_index.size(); ++index)
        pairs.push_back(
            {as_sequence_view(slice_at(query_residues, query_bounds, query_index[index])),
             as_sequence_view(slice_at(target_residues, target_bounds, target_index[index])),
             query_index[index], target_index[index]});
    return pairs;
}

// Returns an alignment as a named tuple of the given type, without running its Python constructor.
nb::object as_path(const AlignmentResult& path, nb::type_object type) {
    const nb::tuple arguments = nb::make_tuple(nb::make_tuple(
        path.query_from, path.query_to, path.target_from, path.target_to, path.length,
        path.identities, path.similarities, path.gaps, path.missing, path.cigar));
    auto* const subtype = reinterpret_cast<PyTypeObject*>(type.ptr());
    if (!PyType_IsSubtype(subtype, &PyTuple_Type)) throw std::invalid_argument("not a tuple");
    PyObject* const instance = PyTuple_Type.tp_new(subtype, arguments.ptr(), nullptr);
    if (!instance) throw nb::python_error();
    PyObject_GC_UnTrack(instance);  // It holds only numbers and text.
    return nb::steal(instance);
}

// A forked child has a copy of the job but none of its threads, so it must not wait for them.
struct OwnedJob {
    std::unique_ptr<Job> job;
    const pid_t owner = getpid();

    ~OwnedJob() {
        if (getpid() != owner) static_cast<void>(job.release());
    }
};

using Cells = std::vector<std::array<int64_t, 2>>;

// Constructs a `Job` in place. native.pyi explains each argument.
void start_job(OwnedJob* owned, const Scheme& scheme, const IndexedSequences& queries,
               const IndexedSequences& targets, std::string_view build, int64_t hits, int threads,
               int64_t memory, size_t candidates, int64_t top_k, std::vector<int64_t> query_numbers,
               const std::vector<std::optional<Score>>& lower_bounds,
               std::vector<int64_t> circle_lengths, const std::vector<Cells>& forbidden,
               std::tuple<double, double, std::string_view> prefilter, int shortcuts) {
    Workload workload{scheme,
                      find_build(build),
                      pairs_of(queries, targets),
                      hits,
                      memory,
                      {candidates, top_k, std::move(query_numbers), {}},
                      Shortcuts(shortcuts),
                      std::move(circle_lengths)};
    const size_t count = workload.pairs.size();
    const auto is_empty_or_per_pair = [&](size_t size) { return !size || size == count; };
    const bool is_in_range = hits >= 0 && threads >= 1 && top_k >= 0 && candidates >= 1;
    const bool lacks_query_numbers = top_k && workload.pruning.query_numbers.size() != count;
    // Pruning compares one score for each pair, so it allows only one alignment of each.
    const bool prunes_several_hits = (candidates > 1 || top_k) && hits > 1;
    if (!is_in_range || lacks_query_numbers || count % candidates || prunes_several_hits ||
        (lower_bounds.size() > 1 && lower_bounds.size() != count) ||
        !is_empty_or_per_pair(workload.circle_lengths.size()) ||
        !is_empty_or_per_pair(forbidden.size()))
        throw std::invalid_argument("the job's arguments are out of range or inconsistent");
    for (const auto& bound : lower_bounds) {
        // Convert to the scheme's units, rounding up.
        const Score unit = scheme.score_unit;
        workload.pruning.min_scores.push_back(bound ? *bound / unit + (*bound % unit > 0)
                                                    : minus_infinity);
    }
    for (const Cells& cells : forbidden) {
        std::vector<Cell>& pair_cells = workload.forbidden.emplace_back();
        for (const auto& [query, target] : cells) pair_cells.push_back({query, target});
    }
    workload.prefilter = {std::get<0>(prefilter), std::get<1>(prefilter),
                          std::get<2>(prefilter).at(0)};
    new (owned) OwnedJob{std::make_unique<Job>(std::move(workload), threads)};
}

// Returns a Python list with convert(pair index, result) for each result of a finished job.
template <class Convert>
nb::list list_results(OwnedJob& owned, Convert convert) {
    Job& job = *owned.job;
    if (!job.wait(0)) throw std::logic_error("the job is still running");
    nb::list items;
    job.for_each_result(
        [&](size_t pair, const AlignmentResult& result) { items.append(convert(pair, result)); });
    return items;
}

nb::tuple align_pair(const Scheme& scheme, std::string_view query, std::string_view target,
                     std::string_view build, int64_t memory, nb::type_object path) {
    JobControl control;
    Worker worker{find_build(build), memory, control};
    const bool transposed =
        scheme.should_transpose(as_sequence_view(query), as_sequence_view(target));
    if (transposed) std::swap(query, target);
    LongPairAligner pair(scheme.costs(transposed), as_sequence_view(query),
                         as_sequence_view(target), worker);
    const AlignmentResult result = pair.align(/*max_hits=*/1, minus_infinity)[0];
    return nb::make_tuple(result.score * scheme.score_unit, as_path(result, path));
}

std::vector<Score> score_rows(const Scheme& scheme, const IndexedSequences& queries,
                              const IndexedSequences& targets, uint8_t gap) {
    std::vector<Score> scores;
    for (const auto& [query, target, query_index, target_index] : pairs_of(queries, targets)) {
        if (query.size != target.size) break;
        scores.push_back(rescore(scheme.costs(/*transposed=*/false), query, target, gap) *
                         scheme.score_unit);
    }
    return scores;
}

using CoordinateTuple = std::tuple<int64_t, int64_t, int64_t>;

CoordinateMap as_map(const CoordinateTuple& coordinates) {
    const auto [offset, step, circle_length] = coordinates;
    return {offset, step, circle_length};
}

// The fields of an `AlignedSequence`.
using SequenceTuple = std::tuple<std::string_view, CoordinateTuple, int64_t>;

AlignedSequence as_aligned(const SequenceTuple& sequence) {
    return {std::get<0>(sequence), as_map(std::get<1>(sequence)), std::get<2>(sequence)};
}

void make_cutter(BlockCutter* cutter, nb::callable pair_score, const BlockCutter::Styles& styles) {
    const auto is_similar = [pair_score](char query_letter, char target_letter) {
        return pair_score(nb::str(&query_letter, 1), nb::str(&target_letter, 1)) > nb::int_(0);
    };
    new (cutter) BlockCutter(is_similar, styles);
}

nb::list cut_blocks(BlockCutter& cutter, const SequenceTuple& query, const SequenceTuple& target,
                    std::string_view cigar, const std::vector<size_t>& starts) {
    nb::list blocks;
    cutter.cut(as_aligned(query), as_aligned(target), cigar, starts,
               [&](const BlockLine& top, std::string_view marks, const BlockLine& bottom) {
                   blocks.append(nb::make_tuple(top.first, top.text, top.last, marks, bottom.first,
                                                bottom.text, bottom.last));
               });
    return blocks;
}

nb::str fill_blocks(BlockCutter& cutter, const SequenceTuple& query, const SequenceTuple& target,
                    std::string_view cigar, const std::vector<size_t>& starts,
                    std::string_view template_text) {
    const BlockTemplate block_template(template_text);
    RowText text;
    text.room(starts.size() * template_text.size());
    cutter.cut(as_aligned(query), as_aligned(target), cigar, starts,
               [&](const BlockLine& top, std::string_view marks, const BlockLine& bottom) {
                   block_template.fill(top, marks, bottom, text);
               });
    return nb::str(text.begin(), text.size());
}

std::string binned_operations(std::string_view cigar, int64_t target_from, int64_t target_to,
                              const CoordinateTuple& coordinates, int64_t offset, int64_t size,
                              int64_t bins) {
    if (size < 1 || bins < 1) throw std::invalid_argument("the region or the bins are empty");
    return TargetBins(as_map(coordinates), offset, size, bins)
        .operations(cigar, target_from, target_to);
}

}  // namespace
}  // namespace nwsw

NB_MODULE(native, module) {
    using namespace nwsw;
    using namespace nb::literals;

    // After Ctrl-C, a Python traceback may still hold a job. That is not worth a leak warning.
    nb::set_leak_warnings(false);

    module.def("builds", [] {
        std::vector<std::string> names;
        for (const SimdBuild* build : usable_builds()) names.emplace_back(build->name);
        return names;
    });

    module.def("align_pair", align_pair);
    module.def("score_rows", score_rows, "scheme"_a, "queries"_a, "targets"_a, "gap"_a);

    module.def("fields", [] {
        std::vector<std::string_view> names;
        for (const Field& field : fields()) names.push_back(field.name);
        return names;
    });

    nb::class_<RowWriter>(module, "RowWriter")
        .def(
            "__init__",
            [](RowWriter* writer, const RowWriter::Templates& templates,
               std::vector<uint8_t> template_indices, const RowWriter::PythonFields& python_fields,
               nb::handle results, bool local, bool dna, int sign, std::string_view identity_of,
               bool split_at_origin) {
                const RowOptions options = {local, dna, sign, identity_of.at(0), split_at_origin};
                new (writer) RowWriter(templates, std::move(template_indices), python_fields,
                                       results, options);
            },
            "templates"_a, "choices"_a, "given"_a, "results"_a, "local"_a, "dna"_a, "sign"_a,
            "identity_of"_a, "split_at_origin"_a)
        .def("next", &RowWriter::next);

    nb::class_<BlockCutter>(module, "BlockCutter")
        .def("__init__", make_cutter)
        .def("cut", cut_blocks)
        .def("fill", fill_blocks);

    module.def("binned_operations", binned_operations);

    nb::class_<Scheme>(module, "Scheme")
        .def(
            "__init__",
            [](Scheme* scheme, std::vector<std::string> spellings, std::vector<Score> pair,
               std::string kinds, std::vector<Score> query_gap, std::vector<Score> target_gap,
               Score opening, bool local, std::array<bool, 4> free, bool nucleotides,
               std::vector<Score> openings) {
                new (scheme) Scheme({spellings, pair, query_gap, target_gap, opening, local, free,
                                     nucleotides, kinds, openings});
            },
            "spellings"_a, "pair"_a, "kinds"_a, "query_gap"_a, "target_gap"_a, "opening"_a,
            "local"_a, "free"_a, "nucleotides"_a, "openings"_a);

    // The sweep reads the scheme in place, so it keeps it alive.
    nb::class_<ScoreSweep>(module, "ScoreSweep")
        .def(
            "__init__",
            [](ScoreSweep* sweep, const Scheme& scheme, std::string_view query,
               std::string_view target, std::vector<Score> start_scores, bool continues_gap,
               const Cells& forbidden, std::string_view build, int threads) {
                std::vector<Cell> cells;
                for (const auto& [row, column] : forbidden) cells.push_back({row, column});
                new (sweep) ScoreSweep(scheme, query, target, std::move(start_scores),
                                       continues_gap, std::move(cells), find_build(build), threads);
            },
            "scheme"_a, "query"_a, "target"_a, "start_scores"_a, "continues_gap"_a, "forbidden"_a,
            "build"_a, "threads"_a, nb::keep_alive<1, 2>())
        .def("advance", &ScoreSweep::advance, nb::call_guard<nb::gil_scoped_release>())
        .def("end_scores", &ScoreSweep::end_scores);

    // The job reads the scheme and both strings in place, so it keeps them alive.
    nb::class_<OwnedJob>(module, "Job")
        .def("__init__", start_job, "scheme"_a, "queries"_a, "targets"_a, "build"_a, "hits"_a,
             "threads"_a, "memory"_a, "candidates"_a, "top"_a, "query_numbers"_a, "lower_bounds"_a,
             "circle_lengths"_a, "forbidden"_a, "prefilter"_a, "shortcuts"_a,
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
        .def(
            "wait", [](OwnedJob& owned, double seconds) { return owned.job->wait(seconds); },
            nb::call_guard<nb::gil_scoped_release>())
        .def("fraction_done", [](OwnedJob& owned) { return owned.job->fraction_done(); })
        // A route is the algorithm that finished a pair (`Route` in batch/plan.hpp).
        .def("routes",
             [](OwnedJob& owned) {
                 const Job& job = *owned.job;
                 return std::map<std::string, int64_t>{
                     {"seeded", job.pairs_finished_by(Route::seeded)},
                     {"byte_scores", job.pairs_finished_by(Route::byte_scores)},
                     {"tiled_lanes", job.pairs_finished_by(Route::tiled_lanes)},
                     {"edit_lanes", job.pairs_finished_by(Route::edit_lanes)},
                     {"kmer_neighbours", job.pairs_finished_by(Route::kmer_neighbours)},
                     {"lcs_prefilter", job.pairs_finished_by(Route::lcs_prefilter)},
                     {"edit_prefilter", job.pairs_finished_by(Route::edit_prefilter)},
                     {"similar_pair", job.pairs_finished_by(Route::similar_pair)},
                     {"prefix_bound", job.pairs_finished_by(Route::prefix_bound)},
                     {"pieces", job.pairs_finished_by(Route::pieces)},
                     {"diagonal", job.pairs_finished_by(Route::diagonal)},
                     {"skipped_regions", job.skipped_regions()}};
             })
        .def("pair_indices",
             [](OwnedJob& job) {
                 return list_results(job, [](size_t pair, const AlignmentResult&) { return pair; });
             })
        .def("scores",
             [](OwnedJob& job) {
                 return list_results(job, [score_unit = job.job->score_unit()](
                                              size_t, const AlignmentResult& result) {
                     return result.score * score_unit;
                 });
             })
        .def("paths", [](OwnedJob& job, nb::type_object type) {
            return list_results(
                job, [&](size_t, const AlignmentResult& path) { return as_path(path, type); });
        });
}
