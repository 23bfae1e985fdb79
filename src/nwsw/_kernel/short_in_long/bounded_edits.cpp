#include "short_in_long/bounded_edits.hpp"

#include <map>
#include <utility>

#include "short_in_long/edit_distance.hpp"
#include "short_in_long/kmer_neighbours.hpp"

namespace nwsw {
namespace {

// The most that two parts can find. Most barcodes in nanopore reads are no further.
constexpr int64_t edits_of_a_likely_winner = 3;

// A shorter sequence is swept as fast as its pairs are sorted.
constexpr int64_t shortest_long = 1000;

// For a task: enough to pay for an index, and few enough to leave work for other threads.
constexpr int64_t fewest_letters = 2048, enough_letters = 1 << 19;

}  // namespace

BoundedEditSearch::BoundedEditSearch(const Workload& workload) : workload_(workload) {
    if (!edit_scan_allowed(workload) || workload.pairs.empty() ||
        !supports_kmer_neighbours(workload.scheme))
        return;
    max_edits_ = edits_allowed(0);
    if (workload.pruning.top_k &&
        !suits(OrientedPair(workload.scheme, workload.pairs[0]).across, max_edits_))
        max_edits_ = std::min(max_edits_, edits_of_a_likely_winner);
}

// Far more than any sequence has letters, if there is no floor.
int64_t BoundedEditSearch::edits_allowed(uint32_t pair) const {
    const Score least = workload_.pruning.min_score(pair);
    return least > 0 ? -1 : -least / workload_.scheme.edit_cost;
}

bool BoundedEditSearch::suits(SequenceView pattern, int64_t max_edits) const {
    return KmerNeighbourIndex::can_index(workload_.scheme.costs(false), pattern, max_edits,
                                         workload_.shortcuts == Shortcuts::always);
}

bool BoundedEditSearch::accepts(uint32_t pair) const {
    if (max_edits_ < 0 || (!workload_.pruning.top_k && edits_allowed(pair) > max_edits_))
        return false;
    const OrientedPair oriented(workload_.scheme, workload_.pairs[pair]);
    return (oriented.down.size >= shortest_long || workload_.shortcuts == Shortcuts::always) &&
           edit_scan_is_faster(workload_, oriented) && suits(oriented.across, max_edits_);
}

std::vector<Task> BoundedEditSearch::tasks(std::vector<uint32_t>& pairs) const {
    std::vector<std::pair<uint32_t, int64_t>> taken;
    for (const uint32_t pair : std::exchange(pairs, {})) {
        if (accepts(pair))
            taken.emplace_back(pair,
                               OrientedPair(workload_.scheme, workload_.pairs[pair]).across.size);
        else
            pairs.push_back(pair);
    }

    std::vector<Task> tasks;  // Their cost is their letters.
    std::map<std::pair<bool, std::vector<uint32_t>>, size_t> latest;  // by patterns
    for (const Task& group : group_by_long_sequence(workload_, Route::kmer_neighbours, taken)) {
        const OrientedPair oriented(workload_.scheme, workload_.pairs[group.pairs[0]]);
        std::vector<uint32_t> patterns;
        for (const uint32_t pair : group.pairs)
            patterns.push_back(oriented.transposed ? workload_.pairs[pair].query_index
                                                   : workload_.pairs[pair].target_index);
        size_t& at =
            latest.try_emplace({oriented.transposed, patterns}, tasks.size()).first->second;
        if (at == tasks.size() || tasks[at].cost >= enough_letters) {
            at = tasks.size();
            tasks.emplace_back(Task{Route::kmer_neighbours, {}}).patterns = patterns.size();
        }
        tasks[at].pairs.insert(tasks[at].pairs.end(), group.pairs.begin(), group.pairs.end());
        tasks[at].cost += double(oriented.down.size);
    }

    sort_by_descending_cost(tasks);
    while (!tasks.empty() && tasks.back().cost < fewest_letters &&
           workload_.shortcuts != Shortcuts::always) {
        pairs.insert(pairs.end(), tasks.back().pairs.begin(), tasks.back().pairs.end());
        tasks.pop_back();
    }
    return tasks;
}

std::vector<std::optional<AlignmentResult>> BoundedEditSearch::align(const Task& task,
                                                                     Worker& worker) const {
    const auto sides_at = [&](size_t at) {
        return OrientedPair(workload_.scheme, workload_.pairs[task.pairs[at]]);
    };
    std::vector<SequenceView> patterns;
    for (size_t at = 0; at < task.patterns; ++at) patterns.push_back(sides_at(at).across);
    const KmerNeighbourIndex neighbours(workload_.scheme, sides_at(0).transposed, patterns,
                                        max_edits_);

    std::vector<std::optional<AlignmentResult>> results(task.pairs.size());
    for (size_t first = 0; first < task.pairs.size(); first += patterns.size()) {
        const std::vector<EditHit> nearest = neighbours.scan(sides_at(first).down, worker);
        for (size_t at = 0; at < patterns.size(); ++at)
            if (nearest[at].distance <= max_edits_)
                results[first + at] =
                    result_of_edit_hit(nearest[at], workload_, task.pairs[first + at], worker);
    }
    return results;
}

}  // namespace nwsw
