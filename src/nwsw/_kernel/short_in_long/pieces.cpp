// Aligns a short sequence (`across`) within a long one (`down`) in three steps: cut the long one
// into overlapping pieces, score all the pieces in SIMD lanes, and align the best of them exactly.
// pieces.hpp proves that this finds the optimal alignment.
//
// `workload.hits` is the most alignments to trace back per pair, and 0 asks for scores only.
// "Shortcuts" are the optional fast algorithms, which tests can force (`always`) or turn off
// (`never`).
#include "short_in_long/pieces.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "batch/lanes.hpp"

namespace nwsw {
namespace {

// At this length, the interleaved pieces of one lane group stay in the CPU cache.
constexpr int64_t preferred_piece_length = 8192;

// Returns the most residues of the long sequence that an optimal alignment can span, if it reaches
// `lower_bound`.
int64_t max_alignment_span(const OrientedPair& oriented, Score lower_bound) {
    const Costs& costs = oriented.costs;
    const Score extend = costs.down_gap[0], size = oriented.across.size;
    // The optimum is no worse than the empty local alignment, or than the whole short sequence in
    // one gap. Each gap position then uses up `extend` of the lead that a perfect match has over
    // the bound.
    lower_bound = std::max(lower_bound, costs.local ? 0 : -costs.opening - size * extend);
    return size + std::max<Score>(size * costs.max_substitution - lower_bound, 0) / extend;
}

// Returns pieces that fill whole lane groups, or none if they would be mostly overlap or too long.
std::vector<SearchWindow> cut_into_pieces(int64_t size, int64_t overlap, const Worker& worker) {
    const int64_t lanes = worker.build.vector_bytes;
    // The step between piece starts keeps the overlap to at most a quarter of a piece. It is then
    // shortened so that the pieces fill every lane.
    int64_t step = std::max(preferred_piece_length - overlap, 3 * overlap);
    const int64_t groups = (size + lanes * step - 1) / (lanes * step);
    step = (size + groups * lanes - 1) / (groups * lanes);
    if (worker.shortcuts != Shortcuts::always && (step < overlap || step + overlap > INT16_MAX))
        return {};
    std::vector<SearchWindow> pieces;
    for (int64_t from = 0; from < size; from += step)
        pieces.push_back({from, std::min(from + step + overlap, size)});
    return pieces;
}

// Returns an upper bound on the score of the alignments in each piece. If the short sequence may
// overhang for free, the lanes let it overhang the ends of every piece, which can only raise a
// score.
std::vector<Score> piece_upper_bounds(const Workload& parent_workload, const OrientedPair& oriented,
                                      const std::vector<SearchWindow>& pieces, int64_t work,
                                      Worker& worker) {
    Workload workload{parent_workload.scheme, parent_workload.build, /*pairs=*/{},    /*hits=*/0,
                      parent_workload.memory, /*pruning=*/{},        Shortcuts::never};
    for (const auto [from, to] : pieces) {
        const SequenceView piece = {oriented.down.bytes + from, to - from};
        const auto piece_index = uint32_t(workload.pairs.size());
        workload.pairs.push_back(oriented.transposed
                                     ? SequencePair{oriented.across, piece, 0, piece_index}
                                     : SequencePair{piece, oriented.across, piece_index, 0});
    }
    // A piece that the lanes do not score keeps a bound of infinity.
    std::vector<Score> bounds(pieces.size(), -minus_infinity);
    std::vector<uint32_t> unscored(pieces.size());
    std::iota(unscored.begin(), unscored.end(), 0);
    int64_t reported_work = 0;
    // The first pass may use faster kernels that can fail, and the second retries their failures.
    for (const bool optimistic : {true, false}) {
        for (const Task& task : plan_tasks(workload, std::exchange(unscored, {}), optimistic)) {
            if (worker.control.stopped()) throw Stopped{};
            // Only lanes that share a sequence support every substitution matrix.
            if (!task.shape.shares_down) continue;
            const auto results = align_in_lanes(workload, task, task.pairs, worker);
            for (size_t index = 0; index < results.size(); ++index) {
                if (!results[index]) {
                    unscored.push_back(task.pairs[index]);
                    continue;
                }
                bounds[task.pairs[index]] = results[index]->score;
                worker.control.work_done += work / int64_t(pieces.size());
                reported_work += work / int64_t(pieces.size());
            }
        }
    }
    worker.control.work_done += work - reported_work;
    return bounds;
}

}  // namespace

std::optional<AlignmentResult> align_in_pieces(const Workload& workload, const SequencePair& pair,
                                               Score lower_bound, int64_t work, Worker& worker) {
    const OrientedPair oriented(workload.scheme, pair);
    if (worker.shortcuts == Shortcuts::never || workload.needs_single_pair_route() ||
        !oriented.supports_windows() || !workload.scheme.supports_shuffles ||
        oriented.costs.down_gap[0] <= 0)
        return std::nullopt;
    const std::vector<SearchWindow> pieces =
        cut_into_pieces(oriented.down.size, max_alignment_span(oriented, lower_bound), worker);
    if (pieces.empty()) return std::nullopt;
    const std::vector<Score> bounds = piece_upper_bounds(workload, oriented, pieces, work, worker);

    std::vector<size_t> order(pieces.size());
    std::iota(order.begin(), order.end(), 0);
    // Try the highest bound first. If two pieces give the same end, the earlier piece is kept,
    // because it contains all the paths to that end.
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return bounds[a] > bounds[b]; });
    std::optional<WindowAlignment> best;
    for (const size_t index : order) {
        if (bounds[index] < lower_bound) break;
        WindowAlignment alignment =
            align_in_window(pieces[index], oriented, /*needs_traceback=*/false, worker);
        lower_bound = std::max(lower_bound, alignment.end.score);
        if (!best || is_better_end(oriented.costs, alignment.end, best->end) ||
            (!is_better_end(oriented.costs, best->end, alignment.end) &&
             alignment.window.from < best->window.from))
            best = std::move(alignment);
    }
    if (!best || best->end.score < lower_bound) return pruned_result();
    return workload.hits
               ? align_in_window(best->window, oriented, /*needs_traceback=*/true, worker).result
               : best->result;
}

}  // namespace nwsw
