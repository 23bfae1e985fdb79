#include "short_in_long/pieces.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "batch/lanes.hpp"

namespace nwsw {
namespace {

constexpr int64_t longest_piece = 8192;  // whose letters, side by side, stay in the cache

// Of the alignments that can be the best, and reach the floor.
int64_t widest_span(const Sides& sides, Score floor) {
    const Costs& costs = sides.costs;
    const Score extend = costs.down_gap[0], size = sides.across.size;
    floor = std::max(floor, costs.local ? 0 : -costs.opening - size * extend);
    return size + std::max<Score>(size * costs.highest - floor, 0) / extend;
}

std::vector<Window> cut(int64_t size, int64_t overlap, const Worker& worker) {
    const int64_t lanes = worker.build.vector_bytes;
    int64_t step = std::max(longest_piece - overlap, 3 * overlap);
    const int64_t groups = (size + lanes * step - 1) / (lanes * step);
    step = (size + groups * lanes - 1) / (groups * lanes);
    if (worker.shortcuts != Shortcuts::always && (step < overlap || step + overlap > INT16_MAX))
        return {};
    std::vector<Window> pieces;
    for (int64_t from = 0; from < size; from += step)
        pieces.push_back({from, std::min(from + step + overlap, size)});
    return pieces;
}

// Where the short sequence's ends are free, they are free at each piece's, which only adds.
std::vector<Score> bounds_of(const Workload& whole, const Sides& sides,
                             const std::vector<Window>& pieces, int64_t work, Worker& worker) {
    Workload workload{whole.scheme, whole.build, {}, 0, whole.memory, {}, Shortcuts::never};
    for (const auto [from, to] : pieces) {
        const Text piece = {sides.down.bytes + from, to - from};
        const auto number = uint32_t(workload.pairs.size());
        workload.pairs.push_back(sides.transposed ? Pair{sides.across, piece, 0, number}
                                                  : Pair{piece, sides.across, number, 0});
    }
    std::vector<Score> bounds(pieces.size(), -minus_infinity);  // until the lanes say less
    std::vector<uint32_t> left(pieces.size());
    std::iota(left.begin(), left.end(), 0);
    int64_t counted = 0;
    for (const bool optimistic : {true, false}) {
        for (const Task& task : plan(workload, std::exchange(left, {}), optimistic)) {
            if (worker.control.stopped()) throw Stopped{};
            if (!task.shape.shared) continue;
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

std::optional<Result> align_in_pieces(const Workload& workload, const Pair& pair, Score floor,
                                      int64_t work, Worker& worker) {
    const Sides sides(workload.scheme, pair);
    if (worker.shortcuts == Shortcuts::never || workload.is_one_by_one() || !sides.suit_windows() ||
        !workload.scheme.suits_shuffles || sides.costs.down_gap[0] <= 0)
        return std::nullopt;
    const std::vector<Window> pieces = cut(sides.down.size, widest_span(sides, floor), worker);
    if (pieces.empty()) return std::nullopt;
    const std::vector<Score> bounds = bounds_of(workload, sides, pieces, work, worker);

    std::vector<size_t> order(pieces.size());
    std::iota(order.begin(), order.end(), 0);
    // Of two pieces that share an end, the first holds all the paths to it.
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return bounds[a] > bounds[b]; });
    std::optional<InWindow> best;
    for (const size_t at : order) {
        if (bounds[at] < floor) break;
        InWindow found = align_in(pieces[at], sides, false, worker);
        floor = std::max(floor, found.end.score);
        if (!best || ends_better(sides.costs, found.end, best->end) ||
            (!ends_better(sides.costs, best->end, found.end) &&
             found.window.from < best->window.from))
            best = std::move(found);
    }
    if (!best || best->end.score < floor) return lost();
    return workload.hits ? align_in(best->window, sides, true, worker).result : best->result;
}

}  // namespace nwsw
