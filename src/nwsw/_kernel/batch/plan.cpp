#include "batch/plan.hpp"

#include <algorithm>
#include <map>

#include "short_in_long/edit_distance.hpp"

namespace nwsw {
namespace {

using Iterator = std::vector<uint32_t>::const_iterator;

// A group must keep one lane in this many busy, or its pairs are faster alone.
constexpr int emptiest = 4;

class Planner {
  public:
    Planner(const Workload& workload, bool optimistic)
        : workload_(workload), costs_(workload.scheme.costs(false)), optimistic_(optimistic) {}

    std::vector<Task> plan_tasks(std::vector<uint32_t> pairs) {
        if (edit_scan_allowed(workload_)) pairs = take_edit_groups(pairs);
        if (workload_.scheme.supports_lanes && !workload_.needs_single_pair_route())
            group(std::move(pairs));
        else
            alone_ = std::move(pairs);
        add_singles();
        sort_by_descending_cost(tasks_);
        return std::move(tasks_);
    }

  private:
    SequenceView down(uint32_t pair) const {
        return transposed_ ? workload_.pairs[pair].target : workload_.pairs[pair].query;
    }
    SequenceView across(uint32_t pair) const {
        return transposed_ ? workload_.pairs[pair].query : workload_.pairs[pair].target;
    }
    uint32_t down_index(uint32_t pair) const {
        return transposed_ ? workload_.pairs[pair].target_index : workload_.pairs[pair].query_index;
    }

    // Returns the pairs that are left.
    std::vector<uint32_t> take_edit_groups(const std::vector<uint32_t>& pairs) {
        const bool force_shortcuts = workload_.shortcuts == Shortcuts::always;
        std::vector<uint32_t> left;
        std::vector<std::pair<uint32_t, int64_t>> suited;
        for (const uint32_t pair : pairs) {
            const OrientedPair oriented(workload_.scheme, workload_.pairs[pair]);
            if (edit_scan_is_faster(workload_, oriented))
                suited.emplace_back(pair, oriented.across.size);
            else
                left.push_back(pair);
        }
        for (Task& task : group_by_long_sequence(workload_, Route::edit_lanes, suited)) {
            const OrientedPair oriented(workload_.scheme, workload_.pairs[task.pairs[0]]);
            if (force_shortcuts || task.pairs.size() >= emptiest || oriented.down.size >= 4096)
                tasks_.push_back(std::move(task));
            else
                left.insert(left.end(), task.pairs.begin(), task.pairs.end());
        }
        return left;
    }

    size_t count_distinct(const std::vector<uint32_t>& pairs, uint32_t SequencePair::*side) const {
        std::vector<bool> seen;
        for (const uint32_t pair : pairs) {
            const uint32_t index = workload_.pairs[pair].*side;
            if (index >= seen.size()) seen.resize(2 * size_t(index) + 1);
            seen[index] = true;
        }
        return size_t(std::count(seen.begin(), seen.end(), true));
    }

    template <class Key>
    static void sort_by(std::vector<uint32_t>& pairs, Key key) {
        std::vector<std::pair<int64_t, uint32_t>> keyed;
        for (const uint32_t pair : pairs) keyed.emplace_back(key(pair), pair);
        if (!std::is_sorted(keyed.begin(), keyed.end())) std::sort(keyed.begin(), keyed.end());
        for (size_t at = 0; at < pairs.size(); ++at) pairs[at] = keyed[at].second;
    }

    bool fits_into_down(bool transposed) const {
        const Costs& costs = workload_.scheme.costs(transposed);
        const auto [down_start, down_end, across_start, across_end] = costs.free_ends;
        return !workload_.hits && workload_.shortcuts != Shortcuts::never && !costs.local &&
               down_start && down_end && !across_start && !across_end;
    }

    void group(std::vector<uint32_t> pairs) {
        const size_t queries = count_distinct(pairs, &SequencePair::query_index),
                     targets = count_distinct(pairs, &SequencePair::target_index);
        transposed_ = targets < queries;
        // Barcodes fill the lanes best, and the read that they fit into runs down.
        for (const bool side : {false, true})
            if (fits_into_down(side) &&
                2 * pairs.size() >=
                    (side ? targets : queries) * size_t(workload_.build.vector_bytes))
                transposed_ = side;
        sort_by(pairs, [&](uint32_t pair) {
            return (int64_t(down_index(pair)) << 32) - across(pair).size;
        });
        std::vector<uint32_t> unshared;
        for (auto first = pairs.cbegin(), last = first; first != pairs.cend(); first = last) {
            last = std::find_if(first, pairs.cend(), [&](uint32_t pair) {
                return down_index(pair) != down_index(*first);
            });
            if (workload_.scheme.supports_shuffles &&
                emptiest * (last - first) >= workload_.build.vector_bytes)
                cut(first, last, true);
            else
                unshared.insert(unshared.end(), first, last);
        }
        sort_by(unshared,
                [&](uint32_t pair) { return -(down(pair).size << 31) - across(pair).size; });
        cut(unshared.cbegin(), unshared.cend(), false);
    }

    // Cuts pairs, longest first, into groups. One that spoils its group goes alone.
    void cut(Iterator first, Iterator last, bool shared) {
        const Route fast =
            costs_.local || fits_into_down(transposed_) ? Route::byte_scores : Route::banded_lanes;
        const Route sure = costs_.local ? Route::local_lanes : Route::global_lanes;
        while (first != last) {
            if ((optimistic_ && add_group(fast, first, last, shared)) ||
                add_group(sure, first, last, shared) ||
                add_group(Route::tiled_lanes, first, last, shared))
                first += std::ptrdiff_t(tasks_.back().pairs.size());
            else
                alone_.push_back(*first++);
        }
    }

    bool add_group(Route route, Iterator first, Iterator last, bool shared) {
        const int lanes = lane_count(route, workload_.build);
        last = first + std::min<std::ptrdiff_t>(last - first, lanes);
        LaneGroup shape = {};
        shape.shares_down = shared;
        double cells = 0;
        for (auto pair = first; pair != last; ++pair) {
            const int64_t rows = down(*pair).size, columns = across(*pair).size;
            shape.rows = std::max(shape.rows, rows);
            shape.columns = std::max(shape.columns, columns);
            shape.lowest_diagonal = std::min(shape.lowest_diagonal, columns - rows);
            shape.highest_diagonal = std::max(shape.highest_diagonal, columns - rows);
            cells += double(rows) * double(columns);
        }
        // Wide enough for pairs that differ in about one letter of twelve.
        const int64_t margin =
            route == Route::banded_lanes ? shape.rows / 12 + 2 : shape.rows + shape.columns;
        shape.lowest_diagonal -= margin;
        shape.highest_diagonal += margin;
        const double whole = double(shape.rows) * double(shape.columns);
        if (!cells || emptiest * cells < lanes * whole || whole > 1 << 27 || !suits(route, shape))
            return false;

        const int64_t steps = band_height(shape) * shape.columns;
        shape.tiled =
            route == Route::tiled_lanes || (route == Route::global_lanes && !workload_.hits);
        const int64_t trace_cells = shape.tiled ? tile_rows * tile_columns : steps + shape.rows;
        const int64_t trace = workload_.hits ? trace_cells * lanes : 0;
        const int64_t scratch =
            scratch_vectors(shape, workload_.hits) * workload_.build.vector_bytes;
        // Beyond the caches, writing a whole trace is slower than filling some tiles twice.
        const bool could_be_tiled =
            route == Route::global_lanes && !shape.tiled && workload_.shortcuts != Shortcuts::never;
        const int64_t room = could_be_tiled ? 4 << 20 : shape.tiled ? 96 << 20 : 32 << 20;
        if (trace + scratch > std::min(workload_.memory / 4, room)) return false;
        tasks_.push_back({route, {first, last}, transposed_, shape, trace, scratch, double(steps)});
        return true;
    }

    // Whether the route applies, and its lanes are wide enough for every value.
    bool suits(Route route, const LaneGroup& shape) const {
        const Score extend = costs_.down_gap[0], opening = costs_.opening;
        if (route == Route::byte_scores)
            return shape.shares_down && !workload_.hits && (costs_.local || shape.columns <= 128) &&
                   byte_bias(costs_, shape.columns) + costs_.max_substitution <= 160;
        if (route == Route::tiled_lanes &&
            (costs_.local || workload_.shortcuts == Shortcuts::never))
            return false;
        if (route == Route::global_lanes && workload_.hits &&
            workload_.shortcuts == Shortcuts::always)
            return false;
        if (route == Route::local_lanes)
            return std::max({shape.rows, shape.columns,
                             std::min(shape.rows, shape.columns) * costs_.max_substitution}) <=
                   INT16_MAX;
        // A band rarely holds where the best pair scores far above the usual match, as in proteins.
        const auto [a, b, c, d] = costs_.free_ends;
        if (route == Route::banded_lanes &&
            (a || b || c || d || workload_.scheme.match < costs_.max_substitution ||
             2 * band_height(shape) > shape.rows))
            return false;
        return costs_.max_substitution + 2 * extend + 3 * opening < INT8_MAX;
    }

    void add_singles() {
        std::sort(alone_.begin(), alone_.end());
        for (size_t at = 0; at < alone_.size(); ++at) {
            const uint32_t pair = alone_[at];
            const double cells = double(down(pair).size) * double(across(pair).size);
            Task& task = tasks_.emplace_back(Task{Route::single_pair, {pair}});
            task.cost = emptiest * cells / workload_.build.vector_bytes;
            if (at + 1 < alone_.size() && workload_.pruning.first_candidate(alone_[at + 1]) <= pair)
                task.pairs.push_back(alone_[++at]);
        }
    }

    const Workload& workload_;
    const Costs& costs_;
    const bool optimistic_;
    bool transposed_ = false;
    std::vector<uint32_t> alone_;
    std::vector<Task> tasks_;
};

}  // namespace

std::vector<Task> group_by_long_sequence(
    const Workload& workload, Route route,
    const std::vector<std::pair<uint32_t, int64_t>>& pairs_and_sizes) {
    using Sized = std::pair<uint32_t, int64_t>;
    std::map<std::pair<bool, uint32_t>, std::vector<Sized>> by_long;
    for (const Sized& one : pairs_and_sizes)
        by_long[OrientedPair(workload.scheme, workload.pairs[one.first]).long_sequence_key]
            .push_back(one);
    std::vector<Task> tasks;
    for (auto& [key, group] : by_long) {
        const auto longest_first = [](Sized a, Sized b) {
            return a.second != b.second ? a.second > b.second : a.first < b.first;
        };
        if (!std::is_sorted(group.begin(), group.end(), longest_first))
            std::sort(group.begin(), group.end(), longest_first);
        for (size_t at = 0; at < group.size();) {
            const auto [first, size] = group[at];
            const auto lanes = size_t(
                route == Route::kmer_neighbours ? 256 : patterns_per_scan(workload.build, size));
            Task& task = tasks.emplace_back(Task{route, {}});
            task.cost = double(OrientedPair(workload.scheme, workload.pairs[first]).down.size) *
                        double(2 + size / 32);
            for (; at < group.size() && task.pairs.size() < lanes; ++at)
                task.pairs.push_back(group[at].first);
        }
    }
    return tasks;
}

void sort_by_descending_cost(std::vector<Task>& tasks) {
    std::stable_sort(tasks.begin(), tasks.end(),
                     [](const Task& a, const Task& b) { return a.cost > b.cost; });
}

std::vector<Task> plan_tasks(const Workload& workload, std::vector<uint32_t> pairs,
                             bool optimistic) {
    return Planner(workload, optimistic).plan_tasks(std::move(pairs));
}

}  // namespace nwsw
