// Divides a batch's pairs into tasks: groups that are aligned with one pair per SIMD lane, and
// pairs that are aligned singly.
//
// `down` is the sequence along the rows of a DP matrix, and `across` the one along its columns. The
// query runs down unless the matrix is transposed. Every lane computes a matrix as large as the
// largest of its group, so pairs of similar lengths are grouped together.
//
// A "route" is the algorithm of a task (plan.hpp). A "tiled" route stores only the borders of
// rectangular blocks (tiles) of the matrix, and recomputes a tile for the traceback. `Costs` holds
// the substitution scores and gap penalties. `workload.hits` is the most alignments to trace back
// per pair, and 0 asks for scores only. "Shortcuts" are the optional fast algorithms, which tests
// can force (`always`) or turn off (`never`).
#include "batch/plan.hpp"

#include <algorithm>
#include <map>

#include "short_in_long/edit_distance.hpp"

namespace nwsw {
namespace {

using Iterator = std::vector<uint32_t>::const_iterator;

// A group must keep at least one in this many lanes busy, or its pairs are faster aligned singly.
constexpr int max_lanes_per_busy_lane = 4;

// From this length of the long sequence on, an edit distance scan is worth it even for one pair.
constexpr int64_t min_length_to_scan_for_one_pair = 4096;

// Limits that leave most scores room in 8 bits: on the columns of a matrix that is not local, and
// on the highest substitution score plus the bias that keeps scores unsigned.
constexpr int64_t max_byte_score_columns = 128, max_biased_substitution = 160;

// The most patterns (short sequences) in one index of the route `kmer_neighbours`.
constexpr int max_patterns_per_index = 256;

constexpr int64_t mebibyte = 1 << 20;

class Planner {
  public:
    Planner(const Workload& workload, bool optimistic)
        : workload_(workload),
          costs_(workload.scheme.costs(/*transposed=*/false)),
          optimistic_(optimistic) {}

    std::vector<Task> plan_tasks(std::vector<uint32_t> pairs) {
        if (edit_scan_allowed(workload_)) pairs = take_edit_groups(pairs);
        if (workload_.scheme.supports_lanes && !workload_.needs_single_pair_route())
            add_lane_groups(std::move(pairs));
        else
            single_pairs_ = std::move(pairs);
        for (Task& task : single_pair_tasks(workload_, Route::single_pair, single_pairs_))
            tasks_.push_back(std::move(task));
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

    // Adds tasks for the pairs that an edit distance scan aligns faster, and returns the others.
    std::vector<uint32_t> take_edit_groups(const std::vector<uint32_t>& pairs) {
        const bool force_shortcuts = workload_.shortcuts == Shortcuts::always;
        std::vector<uint32_t> remaining;
        std::vector<std::pair<uint32_t, int64_t>> scannable;
        for (const uint32_t pair : pairs) {
            const OrientedPair oriented(workload_.scheme, workload_.pairs[pair]);
            if (edit_scan_is_faster(workload_, oriented))
                scannable.emplace_back(pair, oriented.across.size);
            else
                remaining.push_back(pair);
        }
        for (Task& task : group_by_long_sequence(workload_, Route::edit_lanes, scannable)) {
            const OrientedPair oriented(workload_.scheme, workload_.pairs[task.pairs[0]]);
            if (force_shortcuts || task.pairs.size() >= max_lanes_per_busy_lane ||
                oriented.down.size >= min_length_to_scan_for_one_pair)
                tasks_.push_back(std::move(task));
            else
                remaining.insert(remaining.end(), task.pairs.begin(), task.pairs.end());
        }
        return remaining;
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
        for (size_t position = 0; position < pairs.size(); ++position)
            pairs[position] = keyed[position].second;
    }

    // Returns whether only scores are needed, of the whole across sequence aligned to any region of
    // the down sequence.
    bool is_score_only_fitting_alignment(bool transposed) const {
        const Costs& costs = workload_.scheme.costs(transposed);
        const FreeEnds& ends = costs.free_ends;
        return !workload_.hits && workload_.shortcuts != Shortcuts::never && !costs.local &&
               ends.down_start && ends.down_end && !ends.across_start && !ends.across_end;
    }

    void add_lane_groups(std::vector<uint32_t> pairs) {
        const size_t queries = count_distinct(pairs, &SequencePair::query_index),
                     targets = count_distinct(pairs, &SequencePair::target_index);
        // The side with fewer distinct sequences runs down, so that more lanes can share one.
        transposed_ = targets < queries;
        // With many barcodes for each read, the barcodes fill the lanes and the read runs down,
        // provided that on average at least half of the lanes are filled.
        for (const bool transposed : {false, true}) {
            const size_t down_sequences = transposed ? targets : queries;
            if (is_score_only_fitting_alignment(transposed) &&
                2 * pairs.size() >= down_sequences * size_t(workload_.build.vector_bytes))
                transposed_ = transposed;
        }
        // Sort by down sequence, and then by decreasing length of the across sequence.
        sort_by(pairs, [&](uint32_t pair) {
            return (int64_t(down_index(pair)) << 32) - across(pair).size;
        });
        std::vector<uint32_t> unshared;
        for (auto first = pairs.cbegin(), last = first; first != pairs.cend(); first = last) {
            last = std::find_if(first, pairs.cend(), [&](uint32_t pair) {
                return down_index(pair) != down_index(*first);
            });
            // Lanes that share their down sequence look up substitution scores by byte shuffles.
            if (workload_.scheme.supports_shuffles &&
                max_lanes_per_busy_lane * (last - first) >= workload_.build.vector_bytes)
                split_into_groups(first, last, /*share_down_sequence=*/true);
            else
                unshared.insert(unshared.end(), first, last);
        }
        // Sort by decreasing length of the down sequence, and then of the across sequence.
        sort_by(unshared,
                [&](uint32_t pair) { return -(down(pair).size << 31) - across(pair).size; });
        split_into_groups(unshared.cbegin(), unshared.cend(), /*share_down_sequence=*/false);
    }

    // Takes pairs that share their down sequence, longest first. Returns for each whether it and
    // the later pairs take less time if it starts a lane group than if it is aligned singly. Every
    // lane takes as long as the group's first pair, so a pair far longer than the next is best left
    // out.
    std::vector<bool> worthwhile_group_starts(Iterator first, Iterator last, int lanes) const {
        const size_t count = size_t(last - first);
        std::vector<bool> starts_group(count);
        std::vector<double> least_cost_from(count + size_t(lanes));
        for (size_t position = count; position--;) {
            const uint32_t pair = *--last;
            const double cells = double(down(pair).size) * double(across(pair).size),
                         in_group = lanes * cells + least_cost_from[position + size_t(lanes)],
                         singly = max_lanes_per_busy_lane * cells + least_cost_from[position + 1];
            starts_group[position] = in_group <= singly;
            least_cost_from[position] = std::min(in_group, singly);
        }
        return starts_group;
    }

    // Splits pairs, sorted longest first, into lane groups. If no route suits a group, its first
    // pair is aligned singly and the rest are tried again.
    void split_into_groups(Iterator first, Iterator last, bool share_down_sequence) {
        const Route fast_route = costs_.local || is_score_only_fitting_alignment(transposed_)
                                     ? Route::byte_scores
                                     : Route::banded_lanes;
        const Route safe_route = costs_.local ? Route::local_lanes : Route::global_lanes;
        const int lanes =
            lane_count(optimistic_ && !workload_.hits ? fast_route : safe_route, workload_.build);
        const std::vector<bool> starts_group = share_down_sequence
                                                   ? worthwhile_group_starts(first, last, lanes)
                                                   : std::vector<bool>(size_t(last - first), true);
        for (const Iterator begin = first; first != last;) {
            if (starts_group[size_t(first - begin)] &&
                ((optimistic_ && try_add_group(fast_route, first, last, share_down_sequence)) ||
                 try_add_group(safe_route, first, last, share_down_sequence) ||
                 try_add_group(Route::tiled_lanes, first, last, share_down_sequence)))
                first += std::ptrdiff_t(tasks_.back().pairs.size());
            else
                single_pairs_.push_back(*first++);
        }
    }

    // Adds a task for as many of the pairs as the route has lanes. Returns false instead if the
    // route does not apply, too many lanes would idle, or the task would need too much memory.
    bool try_add_group(Route route, Iterator first, Iterator last, bool share_down_sequence) {
        const int lanes = lane_count(route, workload_.build);
        last = first + std::min<std::ptrdiff_t>(last - first, lanes);
        LaneGroup shape = {};
        shape.shares_down = share_down_sequence;
        double cells = 0;
        for (auto pair = first; pair != last; ++pair) {
            const int64_t rows = down(*pair).size, columns = across(*pair).size;
            shape.rows = std::max(shape.rows, rows);
            shape.columns = std::max(shape.columns, columns);
            shape.lowest_diagonal = std::min(shape.lowest_diagonal, columns - rows);
            shape.highest_diagonal = std::max(shape.highest_diagonal, columns - rows);
            cells += double(rows) * double(columns);
        }
        // A band is wide enough for pairs that differ in about one residue of twelve. The other
        // routes get a margin that covers the whole matrix.
        const int64_t margin =
            route == Route::banded_lanes ? shape.rows / 12 + 2 : shape.rows + shape.columns;
        shape.lowest_diagonal -= margin;
        shape.highest_diagonal += margin;
        const double matrix_cells = double(shape.rows) * double(shape.columns);
        if (!cells || max_lanes_per_busy_lane * cells < lanes * matrix_cells ||
            matrix_cells > max_cells_per_lane || !route_applies(route, shape))
            return false;

        const int64_t band_cells = band_height(shape) * shape.columns;
        shape.tiled =
            route == Route::tiled_lanes || (route == Route::global_lanes && !workload_.hits);
        const int64_t trace_cells =
            shape.tiled ? tile_rows * tile_columns : band_cells + shape.rows;
        const int64_t trace = workload_.hits ? trace_cells * lanes : 0;
        const int64_t scratch =
            scratch_vectors(shape, workload_.hits) * workload_.build.vector_bytes;
        // Once a full traceback matrix outgrows the CPU caches, filling some tiles twice is faster.
        const bool could_be_tiled =
            route == Route::global_lanes && !shape.tiled && workload_.shortcuts != Shortcuts::never;
        int64_t max_bytes = 32 * mebibyte;
        if (could_be_tiled)
            max_bytes = 4 * mebibyte;
        else if (shape.tiled)
            max_bytes = 96 * mebibyte;
        if (trace + scratch > std::min(workload_.memory / 4, max_bytes)) return false;
        tasks_.push_back(
            {route, {first, last}, transposed_, shape, trace, scratch, double(band_cells)});
        return true;
    }

    // Returns whether the route can align this group without overflowing its lanes.
    bool route_applies(Route route, const LaneGroup& shape) const {
        const Score extend = costs_.down_gap[0], opening = costs_.opening;
        if (route == Route::byte_scores)
            return shape.shares_down && !workload_.hits &&
                   (costs_.local || shape.columns <= max_byte_score_columns) &&
                   byte_bias(costs_, shape.columns) + costs_.max_substitution <=
                       max_biased_substitution;
        if (route == Route::tiled_lanes &&
            (costs_.local || workload_.shortcuts == Shortcuts::never))
            return false;
        // When shortcuts are forced, the tiled route does the traceback instead.
        if (route == Route::global_lanes && workload_.hits &&
            workload_.shortcuts == Shortcuts::always)
            return false;
        if (route == Route::local_lanes)
            return std::max({shape.rows, shape.columns,
                             std::min(shape.rows, shape.columns) * costs_.max_substitution}) <=
                   INT16_MAX;
        // A band can rarely be proved optimal if the highest substitution score is far above a
        // typical match, as in proteins.
        const FreeEnds& ends = costs_.free_ends;
        const bool has_free_end =
            ends.down_start || ends.down_end || ends.across_start || ends.across_end;
        if (route == Route::banded_lanes &&
            (has_free_end || workload_.scheme.match < costs_.max_substitution ||
             2 * band_height(shape) > shape.rows))
            return false;
        // The remaining routes hold score differences between cells in signed 8-bit lanes.
        return costs_.max_substitution + 2 * extend + 3 * opening < INT8_MAX;
    }

    const Workload& workload_;
    const Costs& costs_;
    const bool optimistic_;
    bool transposed_ = false;
    std::vector<uint32_t> single_pairs_;
    std::vector<Task> tasks_;
};

}  // namespace

std::vector<Task> group_by_long_sequence(
    const Workload& workload, Route route,
    const std::vector<std::pair<uint32_t, int64_t>>& pairs_and_sizes) {
    using PairAndSize = std::pair<uint32_t, int64_t>;
    std::map<std::pair<bool, uint32_t>, std::vector<PairAndSize>> by_long_sequence;
    for (const PairAndSize& pair_and_size : pairs_and_sizes)
        by_long_sequence[OrientedPair(workload.scheme, workload.pairs[pair_and_size.first])
                             .long_sequence_key]
            .push_back(pair_and_size);
    std::vector<Task> tasks;
    for (auto& [key, group] : by_long_sequence) {
        const auto longest_first = [](PairAndSize a, PairAndSize b) {
            return a.second != b.second ? a.second > b.second : a.first < b.first;
        };
        if (!std::is_sorted(group.begin(), group.end(), longest_first))
            std::sort(group.begin(), group.end(), longest_first);
        for (size_t position = 0; position < group.size();) {
            const auto [first, size] = group[position];
            const auto max_pairs =
                size_t(route == Route::kmer_neighbours ? max_patterns_per_index
                                                       : patterns_per_scan(workload.build, size));
            Task& task = tasks.emplace_back(Task{route, {}});
            // The time per residue of the long sequence is a constant plus a step for each 32
            // residues of the pattern.
            task.cost = double(OrientedPair(workload.scheme, workload.pairs[first]).down.size) *
                        double(2 + size / 32);
            for (; position < group.size() && task.pairs.size() < max_pairs; ++position)
                task.pairs.push_back(group[position].first);
        }
    }
    return tasks;
}

std::vector<Task> single_pair_tasks(const Workload& workload, Route route,
                                    std::vector<uint32_t> pairs) {
    std::sort(pairs.begin(), pairs.end());
    std::vector<Task> tasks;
    for (size_t position = 0; position < pairs.size(); ++position) {
        const uint32_t pair = pairs[position];
        const SequencePair& sequences = workload.pairs[pair];
        const double cells = double(sequences.query.size) * double(sequences.target.size);
        Task& task = tasks.emplace_back(Task{route, {pair}});
        task.cost = max_lanes_per_busy_lane * cells / workload.build.vector_bytes;
        if (position + 1 < pairs.size() &&
            workload.pruning.first_candidate(pairs[position + 1]) <= pair)
            task.pairs.push_back(pairs[++position]);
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
