// Finds short sequences (patterns), such as barcodes, within a few edits in long ones. This file
// chooses the edit limit and groups the pairs so that many long sequences reuse one index of the
// patterns. The search itself is in kmer_neighbours.hpp. In an `OrientedPair`, `down` is the long
// sequence and `across` the short one.
//
// "Shortcuts" are the optional fast algorithms, which tests can force (`always`) or turn off
// (`never`).
#include "short_in_long/bounded_edits.hpp"

#include <map>
#include <utility>

#include "short_in_long/edit_distance.hpp"
#include "short_in_long/kmer_neighbours.hpp"

namespace nwsw {
namespace {

// The edit limit when only the best pairs are kept. The index finds up to this many edits if it
// cuts each pattern into two parts, and most barcodes in nanopore reads have no more.
constexpr int64_t max_edits_for_top_k = 3;

// Below this length, scanning the long sequence takes no longer than sorting its pairs into tasks.
constexpr int64_t min_long_length = 1000;

// A task needs enough bases to repay building its index, and few enough to leave work for the other
// threads.
constexpr int64_t min_bases_per_task = 2048, preferred_bases_per_task = 1 << 19;

}  // namespace

BoundedEditSearch::BoundedEditSearch(const Workload& workload) : workload_(workload) {
    if (!edit_scan_allowed(workload) || workload.pairs.empty() ||
        !supports_kmer_neighbours(workload.scheme))
        return;
    // The first pair sets the limit for all. If only the best pairs are kept (`top_k`), a lower
    // limit is still useful, since one close match rules out the other pairs.
    max_edits_ = edits_allowed(0);
    if (workload.pruning.top_k &&
        !can_index_pattern(OrientedPair(workload.scheme, workload.pairs[0]).across, max_edits_))
        max_edits_ = std::min(max_edits_, max_edits_for_top_k);
}

// Returns how many edits the pair's minimum score allows: -1 if no alignment can reach it, and more
// than any sequence length if there is no minimum.
int64_t BoundedEditSearch::edits_allowed(uint32_t pair) const {
    const Score min_pair_score = workload_.pruning.min_score(pair);
    return min_pair_score > 0 ? -1 : -min_pair_score / workload_.scheme.edit_cost;
}

bool BoundedEditSearch::can_index_pattern(SequenceView pattern, int64_t max_edits) const {
    return KmerNeighbourIndex::can_index(workload_.scheme.costs(/*transposed=*/false), pattern,
                                         max_edits, workload_.shortcuts == Shortcuts::always);
}

bool BoundedEditSearch::accepts(uint32_t pair) const {
    if (max_edits_ < 0 || (!workload_.pruning.top_k && edits_allowed(pair) > max_edits_))
        return false;
    const OrientedPair oriented(workload_.scheme, workload_.pairs[pair]);
    return (oriented.down.size >= min_long_length || workload_.shortcuts == Shortcuts::always) &&
           edit_scan_is_faster(workload_, oriented) &&
           can_index_pattern(oriented.across, max_edits_);
}

std::vector<Task> BoundedEditSearch::tasks(std::vector<uint32_t>& pairs) const {
    std::vector<std::pair<uint32_t, int64_t>> accepted;
    for (const uint32_t pair : std::exchange(pairs, {})) {
        if (accepts(pair))
            accepted.emplace_back(
                pair, OrientedPair(workload_.scheme, workload_.pairs[pair]).across.size);
        else
            pairs.push_back(pair);
    }

    // The `cost` of a task, which estimates its running time, is the total length of its long
    // sequences.
    std::vector<Task> tasks;
    // For each list of patterns, the index of the task that is being filled.
    std::map<std::pair<bool, std::vector<uint32_t>>, size_t> open_task_by_patterns;
    for (const Task& group : group_by_long_sequence(workload_, Route::kmer_neighbours, accepted)) {
        const OrientedPair oriented(workload_.scheme, workload_.pairs[group.pairs[0]]);
        std::vector<uint32_t> patterns;
        for (const uint32_t pair : group.pairs)
            patterns.push_back(oriented.transposed ? workload_.pairs[pair].query_index
                                                   : workload_.pairs[pair].target_index);
        size_t& index =
            open_task_by_patterns.try_emplace({oriented.transposed, patterns}, tasks.size())
                .first->second;
        if (index == tasks.size() || tasks[index].cost >= preferred_bases_per_task) {
            index = tasks.size();
            tasks.emplace_back(Task{Route::kmer_neighbours, {}}).patterns = patterns.size();
        }
        tasks[index].pairs.insert(tasks[index].pairs.end(), group.pairs.begin(), group.pairs.end());
        tasks[index].cost += double(oriented.down.size);
    }

    sort_by_descending_cost(tasks);
    while (!tasks.empty() && tasks.back().cost < min_bases_per_task &&
           workload_.shortcuts != Shortcuts::always) {
        pairs.insert(pairs.end(), tasks.back().pairs.begin(), tasks.back().pairs.end());
        tasks.pop_back();
    }
    return tasks;
}

std::vector<std::optional<AlignmentResult>> BoundedEditSearch::align(const Task& task,
                                                                     Worker& worker) const {
    const auto oriented_pair = [&](size_t index) {
        return OrientedPair(workload_.scheme, workload_.pairs[task.pairs[index]]);
    };
    std::vector<SequenceView> patterns;
    for (size_t index = 0; index < task.patterns; ++index)
        patterns.push_back(oriented_pair(index).across);
    const KmerNeighbourIndex neighbours(workload_.scheme, oriented_pair(0).transposed, patterns,
                                        max_edits_);

    std::vector<std::optional<AlignmentResult>> results(task.pairs.size());
    for (size_t first = 0; first < task.pairs.size(); first += patterns.size()) {
        const std::vector<EditHit> best_hits = neighbours.scan(oriented_pair(first).down, worker);
        for (size_t index = 0; index < patterns.size(); ++index)
            if (best_hits[index].distance <= max_edits_)
                results[first + index] = result_of_edit_hit(best_hits[index], workload_,
                                                            task.pairs[first + index], worker);
    }
    return results;
}

}  // namespace nwsw
