#include "short_in_long/few_edits.hpp"

#include <map>
#include <utility>

#include "short_in_long/by_edits.hpp"
#include "short_in_long/neighbours.hpp"

namespace nwsw {
namespace {

// The most that two parts can find. Most barcodes in nanopore reads are no further.
constexpr int64_t edits_of_a_likely_winner = 3;

// A shorter sequence is swept as fast as its pairs are sorted.
constexpr int64_t shortest_long = 1000;

// For a task: enough to pay for an index, and few enough to leave work for other threads.
constexpr int64_t fewest_letters = 2048, enough_letters = 1 << 19;

}  // namespace

FewEdits::FewEdits(const Workload& workload) : workload_(workload) {
    if (!may_scan_edits(workload) || workload.pairs.empty() || !suits_neighbours(workload.scheme))
        return;
    most_edits_ = edits_allowed(0);
    if (workload.rivalry.top &&
        !suits(Sides(workload.scheme, workload.pairs[0]).across, most_edits_))
        most_edits_ = std::min(most_edits_, edits_of_a_likely_winner);
}

// Far more than any sequence has letters, if there is no floor.
int64_t FewEdits::edits_allowed(uint32_t pair) const {
    const Score least = workload_.rivalry.least(pair);
    return least > 0 ? -1 : -least / workload_.scheme.edit_cost;
}

bool FewEdits::suits(Text pattern, int64_t most_edits) const {
    return Neighbours::can_hold(workload_.scheme.costs(false), pattern, most_edits,
                                workload_.shortcuts == Shortcuts::always);
}

bool FewEdits::takes(uint32_t pair) const {
    if (most_edits_ < 0 || (!workload_.rivalry.top && edits_allowed(pair) > most_edits_))
        return false;
    const Sides sides(workload_.scheme, workload_.pairs[pair]);
    return (sides.down.size >= shortest_long || workload_.shortcuts == Shortcuts::always) &&
           pays_to_scan(workload_, sides) && suits(sides.across, most_edits_);
}

std::vector<Task> FewEdits::tasks(std::vector<uint32_t>& pairs) const {
    std::vector<std::pair<uint32_t, int64_t>> taken;
    for (const uint32_t pair : std::exchange(pairs, {})) {
        if (takes(pair))
            taken.emplace_back(pair, Sides(workload_.scheme, workload_.pairs[pair]).across.size);
        else
            pairs.push_back(pair);
    }

    std::vector<Task> tasks;  // Their cost is their letters.
    std::map<std::pair<bool, std::vector<uint32_t>>, size_t> latest;  // by patterns
    for (const Task& group : edit_groups(workload_, Route::neighbours, taken)) {
        const Sides sides(workload_.scheme, workload_.pairs[group.pairs[0]]);
        std::vector<uint32_t> patterns;
        for (const uint32_t pair : group.pairs)
            patterns.push_back(sides.transposed ? workload_.pairs[pair].query_index
                                                : workload_.pairs[pair].target_index);
        size_t& at = latest.try_emplace({sides.transposed, patterns}, tasks.size()).first->second;
        if (at == tasks.size() || tasks[at].cost >= enough_letters) {
            at = tasks.size();
            tasks.emplace_back(Task{Route::neighbours, {}}).patterns = patterns.size();
        }
        tasks[at].pairs.insert(tasks[at].pairs.end(), group.pairs.begin(), group.pairs.end());
        tasks[at].cost += double(sides.down.size);
    }

    sort_dearest_first(tasks);
    while (!tasks.empty() && tasks.back().cost < fewest_letters &&
           workload_.shortcuts != Shortcuts::always) {
        pairs.insert(pairs.end(), tasks.back().pairs.begin(), tasks.back().pairs.end());
        tasks.pop_back();
    }
    return tasks;
}

std::vector<std::optional<Result>> FewEdits::align(const Task& task, Worker& worker) const {
    const auto sides_at = [&](size_t at) {
        return Sides(workload_.scheme, workload_.pairs[task.pairs[at]]);
    };
    std::vector<Text> patterns;
    for (size_t at = 0; at < task.patterns; ++at) patterns.push_back(sides_at(at).across);
    const Neighbours neighbours(workload_.scheme, sides_at(0).transposed, patterns, most_edits_);

    std::vector<std::optional<Result>> results(task.pairs.size());
    for (size_t first = 0; first < task.pairs.size(); first += patterns.size()) {
        const std::vector<Nearest> nearest = neighbours.scan(sides_at(first).down, worker);
        for (size_t at = 0; at < patterns.size(); ++at)
            if (nearest[at].distance <= most_edits_)
                results[first + at] =
                    result_at(nearest[at], workload_, task.pairs[first + at], worker);
    }
    return results;
}

}  // namespace nwsw
