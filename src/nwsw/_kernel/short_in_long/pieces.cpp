#include "short_in_long/pieces.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "batch/lanes.hpp"

namespace nwsw {
namespace {

constexpr int64_t longest_piece = 8192;  // whose letters, side by side, stay in the cache

// Of the alignments that can be the best, and reach the floor.
int64_t widest_span(const OrientedPair& oriented, Score lower_bound) {
    const Costs& costs = oriented.costs;
    const Score extend = costs.down_gap[0], size = oriented.across.size;
    lower_bound = std::max(lower_bound, costs.local ? 0 : -costs.opening - size * extend);
    return size + std::max<Score>(size * costs.max_substitution - lower_bound, 0) / extend;
}

std::vector<SearchWindow> cut(int64_t size, int64_t overlap, const Worker& worker) {
    const int64_t lanes = worker.build.vector_bytes;
    int64_t step = std::max(longest_piece - overlap, 3 * overlap);
    const int64_t groups = (size + lanes * step - 1) / (lanes * step);
    step = (size + groups * lanes - 1) / (groups * lanes);
    if (worker.shortcuts != Shortcuts::always && (step < overlap || step + overlap > INT16_MAX))
        return {};
    std::vector<SearchWindow> pieces;
    for (int64_t from = 0; from < size; from += step)
        pieces.push_back({from, std::min(from + step + overlap, size)});
    return pieces;
}

// Where the short sequence's ends are free, they are free at each piece's, which only adds.
std::vector<Score> bounds_of(const Workload& whole, const OrientedPair& oriented,
                             const std::vector<SearchWindow>& pieces, int64_t work,
                             Worker& worker) {
    Workload workload{whole.scheme, whole.build, {}, 0, whole.memory, {}, Shortcuts::never};
    for (const auto [from, to] : pieces) {
        const SequenceView piece = {oriented.down.bytes + from, to - from};
        const auto number = uint32_t(workload.pairs.size());
        workload.pairs.push_back(oriented.transposed
                                     ? SequencePair{oriented.across, piece, 0, number}
                                     : SequencePair{piece, oriented.across, number, 0});
    }
    std::vector<Score> bounds(pieces.size(), -minus_infinity);  // until the lanes say less
    std::vector<uint32_t> left(pieces.size());
    std::iota(left.begin(), left.end(), 0);
    int64_t counted = 0;
    for (const bool optimistic : {true, false}) {
        for (const Task& task : plan_tasks(workload, std::exchange(left, {}), optimistic)) {
            if (worker.control.stopped()) throw Stopped{};
            if (!task.shape.shares_down) continue;
            const auto results = align_in_lanes(workload, task, task.pairs, worker);
            for (size_t at = 0; at < results.size(); ++at) {
                if (!results[at]) {
                    left.push_back(task.pairs[at]);
                    continue;
                }
                bounds[task.pairs[at]] = results[at]->score;
                worker.control.work_done += work / int64_t(pieces.size());
                counted += work / int64_t(pieces.size());
            }
        }
    }
    worker.control.work_done += work - counted;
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
        cut(oriented.down.size, widest_span(oriented, lower_bound), worker);
    if (pieces.empty()) return std::nullopt;
    const std::vector<Score> bounds = bounds_of(workload, oriented, pieces, work, worker);

    std::vector<size_t> order(pieces.size());
    std::iota(order.begin(), order.end(), 0);
    // Of two pieces that share an end, the first holds all the paths to it.
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return bounds[a] > bounds[b]; });
    std::optional<WindowAlignment> best;
    for (const size_t at : order) {
        if (bounds[at] < lower_bound) break;
        WindowAlignment found = align_in_window(pieces[at], oriented, false, worker);
        lower_bound = std::max(lower_bound, found.end.score);
        if (!best || is_better_end(oriented.costs, found.end, best->end) ||
            (!is_better_end(oriented.costs, best->end, found.end) &&
             found.window.from < best->window.from))
            best = std::move(found);
    }
    if (!best || best->end.score < lower_bound) return pruned_result();
    return workload.hits ? align_in_window(best->window, oriented, true, worker).result
                         : best->result;
}

}  // namespace nwsw
