// The description of a batch of pairs (`Workload`), and its division into tasks. A task is some
// pairs that one thread aligns by one route, or algorithm. Most routes align a group of pairs at
// once, with one pair per SIMD lane. "Pair" always means two sequences.
#pragma once

#include <vector>

#include "batch/top_k_pruning.hpp"
#include "scheme.hpp"
#include "worker.hpp"

namespace nwsw {

struct SequencePair {
    SequenceView query, target;
    // Pairs that share a query, or a target, have the same index for it.
    uint32_t query_index, target_index;
};

enum class Route {
    // These routes always give a result.
    single_pair,   // one pair, or two of its strands or frames, by the general aligner
    local_lanes,   // local alignment in 16-bit lanes
    global_lanes,  // global or semi-global alignment in 8-bit lanes
    tiled_lanes,   // as global_lanes, but the traceback recomputes blocks of the matrix
    edit_lanes,    // bit-parallel edit distance
    // These are faster, but return no result for a pair unless they can prove it optimal.
    byte_scores,      // scores only, in 8 bits
    banded_lanes,     // global alignment within a band of diagonals
    kmer_neighbours,  // a short sequence within a few edits (bounded_edits.hpp)
    seeded,           // only around exact k-mer matches (seeded.hpp)
    // As `single_pair`, but only if the sequences are similar (similar_pairs.hpp).
    similar_pair,
    // These only rule pairs out (batch/prefilter.hpp).
    lcs_prefilter,
    edit_prefilter,
    prefix_bound,  // rules pairs out by the score of their prefixes (prefix_bound.hpp)
    // A `single_pair` task tries these before the general aligner.
    pieces,    // the long sequence in overlapping pieces (pieces.hpp)
    diagonal,  // very similar sequences (near_diagonal.hpp)
    count
};

inline int lane_count(Route route, const SimdBuild& build) {
    return build.vector_bytes / (route == Route::local_lanes ? 2 : 1);
}

// A pair with a larger DP matrix is aligned singly.
constexpr int64_t max_cells_per_lane = 1 << 27;

struct Task {
    Route route;
    std::vector<uint32_t> pairs;
    // Whether the query runs along the columns of the DP matrix.
    bool transposed = false;
    // The dimensions and band of the lane group, without its sequences.
    LaneGroup shape = {};
    // The memory for the traceback bits, and for the kernel's other working data.
    int64_t trace_bytes = 0, scratch_bytes = 0;
    double cost = 0;  // an estimate of the running time, for ordering tasks
    // On the route `kmer_neighbours`: how many short sequences each long one is paired with.
    size_t patterns = 0;
    // On the route `prefix_bound`: no pair that scores less than this is reported.
    Score lower_bound = minus_infinity;
};

// The minimum identity and coverage by which the caller will filter alignments, from 0 to 1.
struct Prefilter {
    double identity = 0, coverage = 0;
    // The denominator of the identity, by its initial: the length of the alignment ('a'), of the
    // whole sequences ('w'), of the shorter sequence ('s'), of the query ('q') or of the target
    // ('t').
    char identity_of = 'a';
};

struct Workload {
    const Scheme& scheme;
    // The kernels that were compiled for the chosen instruction set.
    const SimdBuild& build;
    std::vector<SequencePair> pairs;
    int64_t hits;    // the most alignments to trace back for each pair; 0 for scores only
    int64_t memory;  // in bytes, for each thread
    TopKPruning pruning = {};
    // When to use the optional fast algorithms. Tests force them or turn them off.
    Shortcuts shortcuts = Shortcuts::when_faster;
    // For each pair, or empty: the length of a circular target, or 0 if the target is not circular.
    // The `target` of such a pair holds the circle several times in a row.
    std::vector<int64_t> circle_lengths = {};
    // For each pair, or empty: the (query, target) positions that may not be aligned to each other.
    std::vector<std::vector<Cell>> forbidden = {};
    Prefilter prefilter = {};

    bool needs_single_pair_route() const { return hits > 1 || !forbidden.empty(); }
};

// Groups the pairs that share their long sequence into tasks that fit one edit distance scan. Each
// pair comes with the length of its pattern (the short sequence that is searched for), and a task
// lists the longest pattern first.
std::vector<Task> group_by_long_sequence(
    const Workload& workload, Route route,
    const std::vector<std::pair<uint32_t, int64_t>>& pairs_and_sizes);

// Returns a task for each pair. Two strands or frames of one query and target share a task, so that
// the score of one can prune the other.
std::vector<Task> single_pair_tasks(const Workload& workload, Route route,
                                    std::vector<uint32_t> pairs);

// Puts the slowest tasks first, so that the threads finish at about the same time.
void sort_by_descending_cost(std::vector<Task>& tasks);

// Divides `pairs` into tasks. If `optimistic`, the tasks may take faster routes that can fail, and
// the caller must then plan the failed pairs again.
std::vector<Task> plan_tasks(const Workload& workload, std::vector<uint32_t> pairs,
                             bool optimistic);

}  // namespace nwsw
