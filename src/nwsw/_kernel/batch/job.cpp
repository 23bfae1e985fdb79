#include "batch/job.hpp"

#include <algorithm>
#include <numeric>
#include <system_error>
#include <utility>

#include "batch/lanes.hpp"
#include "batch/prefilter.hpp"
#include "long_pair/long_pair.hpp"
#include "long_pair/near_diagonal.hpp"
#include "short_in_long/bounded_edits.hpp"
#include "short_in_long/edit_distance.hpp"
#include "short_in_long/pieces.hpp"

namespace nwsw {

Job::Job(Workload workload, int threads)
    : workload_(std::move(workload)),
      threads_(threads),
      best_(workload_.pairs.size()),
      suboptimal_hits_(workload_.hits > 1 ? best_.size() : 0) {
    for (uint32_t pair = 0; pair < best_.size(); ++pair) total_work_ += work_units(pair);
    try {
        running_ = std::async(std::launch::async, [this] { run(); });
    } catch (const std::system_error&) {  // With no thread to be had, the first wait does the work.
        running_ = std::async(std::launch::deferred, [this] { run(); });
    }
}

Job::~Job() {
    control_.request_stop();
    running_.wait();
}

bool Job::wait(double seconds) {
    if (running_.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::timeout)
        return false;
    running_.get();
    return true;
}

double Job::fraction_done() const { return double(control_.work_done) / double(total_work_); }

void Job::run() {
    const int64_t memory = workload_.memory;
    workload_.memory /= int64_t(std::clamp<size_t>(best_.size(), 1, size_t(threads_)));
    std::vector<uint32_t> pairs;
    {
        SeededAligner seeded(workload_, memory / 2);
        const std::vector<uint32_t> unproved =
            run_round(seeded_tasks(seeded, pairs), &seeded).to_retry;
        pairs.insert(pairs.end(), unproved.begin(), unproved.end());
    }
    if (workload_.prefilter.identity > 0 && workload_.shortcuts != Shortcuts::never)
        for (const Route route : {Route::edit_prefilter, Route::lcs_prefilter})
            pairs = apply_prefilter(route, pairs);
    pairs = run_bounded_edit_search(std::move(pairs));
    for (const bool optimistic : {true, false})
        pairs = run_round(plan_tasks(workload_, std::move(pairs), optimistic), nullptr).to_retry;
    prune_results();
    if (!workload_.circle_lengths.empty()) move_to_first_turn();
}

void Job::move_to_first_turn() {
    for (size_t pair = 0; pair < best_.size(); ++pair) {
        const auto move = [size = workload_.circle_lengths[pair]](AlignmentResult& path) {
            const int64_t turn_start = size ? path.target_from / size * size : 0;
            path.target_from -= turn_start;
            path.target_to -= turn_start;
        };
        move(best_[pair]);
        if (!suboptimal_hits_.empty())
            for (AlignmentResult& hit : suboptimal_hits_[pair]) move(hit);
    }
}

std::vector<Task> Job::seeded_tasks(const SeededAligner& seeded,
                                    std::vector<uint32_t>& others) const {
    constexpr size_t most_rivals = 1024;  // so that one query's targets still spread over threads
    std::vector<Task> tasks;
    std::vector<uint32_t> pairs;
    for (size_t first = 0; first < best_.size(); first += pairs.size()) {
        pairs.resize(workload_.pruning.competitors_end(first, best_.size(), most_rivals) - first);
        std::iota(pairs.begin(), pairs.end(), first);
        if (std::any_of(pairs.begin(), pairs.end(),
                        [&](uint32_t pair) { return seeded.accepts(pair); }))
            tasks.push_back({Route::seeded, pairs});
        else
            others.insert(others.end(), pairs.begin(), pairs.end());
    }
    return tasks;
}

// A candidate that cannot pass may still beat the others, which then do not count. So all go, or
// none.
std::vector<uint32_t> Job::apply_prefilter(Route route, const std::vector<uint32_t>& pairs) {
    std::vector<bool> is_out(best_.size());
    for (size_t pair = 0; pair < best_.size(); ++pair)
        is_out[pair] = best_[pair].score == minus_infinity;
    const Unfinished unfinished = run_round(prefilter_tasks(workload_, route, pairs), nullptr);
    for (const uint32_t pair : unfinished.ruled_out) is_out[pair] = true;
    std::vector<uint32_t> left;
    for (const uint32_t pair : pairs) {
        const auto first = is_out.begin() + std::ptrdiff_t(workload_.pruning.first_candidate(pair)),
                   last = first + std::ptrdiff_t(workload_.pruning.candidates);
        if (std::find(first, last, false) == last)
            settle(pair, pruned_result(), route, work_units(pair));
        else
            left.push_back(pair);
    }
    return left;
}

// Returns the pairs that were neither found within a few edits nor beaten by one that was.
std::vector<uint32_t> Job::run_bounded_edit_search(std::vector<uint32_t> pairs) {
    const BoundedEditSearch bounded_edits(workload_);
    const std::vector<uint32_t> further = run_round(bounded_edits.tasks(pairs), nullptr).to_retry;
    if (further.empty()) return pairs;
    std::vector<Score> reached = scores();
    for (const uint32_t pair : pairs) reached[pair] = minus_infinity;
    for (const uint32_t pair : further) reached[pair] = minus_infinity;
    const std::vector<Score> lower_bounds = workload_.pruning.all_lower_bounds(reached);
    for (const uint32_t pair : further) {
        if (bounded_edits.upper_bound_of_rest() < lower_bounds[pair])
            settle(pair, pruned_result(), Route::kmer_neighbours, work_units(pair));
        else
            pairs.push_back(pair);
    }
    return pairs;
}

std::vector<Score> Job::scores() const {
    std::vector<Score> scores;
    scores.reserve(best_.size());
    for (const AlignmentResult& result : best_) scores.push_back(result.score);
    return scores;
}

void Job::settle(uint32_t pair, AlignmentResult result, Route route, int64_t work) {
    best_[pair] = std::move(result);
    control_.work_done += work;
    ++finished_by_route_[size_t(route)];
}

Job::Unfinished Job::run_round(const std::vector<Task>& tasks, SeededAligner* seeded) {
    if (tasks.empty()) return {};
    const size_t workers = std::min(size_t(threads_), tasks.size());
    std::atomic<size_t> next{0};
    const auto work = [&] {
        // Threads that have no pair of their own share in the long ones.
        Worker worker{workload_.build, workload_.memory, control_, workload_.shortcuts,
                      threads_ / int(workers)};
        Unfinished unfinished;
        try {
            for (size_t at; (at = next++) < tasks.size() && !control_.stopped();) {
                const Task& task = tasks[at];
                if (task.route == Route::single_pair)
                    run_alone(task.pairs, worker);
                else if (task.route == Route::edit_lanes)
                    keep(task, task.pairs, align_by_edit_distance(workload_, task.pairs, worker),
                         unfinished.to_retry);
                else if (task.route == Route::kmer_neighbours)
                    keep(task, task.pairs, BoundedEditSearch(workload_).align(task, worker),
                         unfinished.to_retry);
                else if (task.route == Route::edit_prefilter || task.route == Route::lcs_prefilter)
                    for (const uint32_t pair : ruled_out_pairs(workload_, task, worker))
                        unfinished.ruled_out.push_back(pair);
                else if (task.route == Route::seeded)
                    keep(task, task.pairs, seeded->align(task.pairs, worker), unfinished.to_retry);
                else
                    run_group(task, worker, unfinished.to_retry);
            }
        } catch (const Stopped&) {
        } catch (...) {
            control_.request_stop();
            throw;
        }
        return unfinished;
    };
    std::vector<std::future<Unfinished>> helpers;
    try {
        while (helpers.size() + 1 < workers)
            helpers.push_back(std::async(std::launch::async, work));
    } catch (const std::system_error&) {  // Those that did start share the tasks.
    }
    Unfinished unfinished = work();
    for (auto& helper : helpers) unfinished.append(helper.get());
    return unfinished;
}

void Job::keep(const Task& task, const std::vector<uint32_t>& pairs,
               std::vector<std::optional<AlignmentResult>> results,
               std::vector<uint32_t>& to_retry) {
    const size_t handed_back = to_retry.size();
    int64_t work = 0;
    for (size_t at = 0; at < pairs.size(); ++at) {
        if (!results[at]) {
            to_retry.push_back(pairs[at]);
            continue;
        }
        best_[pairs[at]] = std::move(*results[at]);
        work += work_units(pairs[at]);
    }
    control_.work_done += work;
    finished_by_route_[size_t(task.route)] +=
        int64_t(pairs.size() - (to_retry.size() - handed_back));
}

// One pair, or two of its candidates, where the score of either is a floor for the other.
void Job::run_alone(std::vector<uint32_t> pairs, Worker& worker) {
    Score lower_bound = workload_.pruning.min_score(pairs[0]);
    const auto try_route = [&](Route route) {
        for (const uint32_t pair : std::exchange(pairs, {})) {
            const SequencePair& texts = workload_.pairs[pair];
            const int64_t circle_length =
                workload_.circle_lengths.empty() ? 0 : workload_.circle_lengths[pair];
            auto result =
                route == Route::pieces
                    ? align_in_pieces(workload_, texts, lower_bound, work_units(pair), worker)
                    : align_near_diagonal(workload_, texts, circle_length, lower_bound,
                                          work_units(pair), worker);
            if (!result) {
                pairs.push_back(pair);
                continue;
            }
            lower_bound = std::max(lower_bound, result->score);
            settle(pair, std::move(*result), route, 0);
        }
    };
    const uint32_t first = pairs[0];
    const size_t count = pairs.size();
    try_route(Route::diagonal);
    if (pairs.size() == 1 && count == 2 && pairs[0] == first) try_route(Route::diagonal);
    try_route(Route::pieces);
    if (!pairs.empty()) run_whole(pairs, lower_bound, worker);
}

// The likelier strand goes first.
void Job::run_whole(const std::vector<uint32_t>& pairs, Score lower_bound, Worker& worker) {
    std::optional<LongPairAligner> aligners[2];
    for (size_t at = 0; at < pairs.size(); ++at) {
        auto [query, target, query_index, target_index] = workload_.pairs[pairs[at]];
        const bool transposed = workload_.scheme.should_transpose(query, target);
        aligners[at].emplace(workload_.scheme.costs(transposed), transposed ? target : query,
                             transposed ? query : target, worker);
        if (!workload_.circle_lengths.empty())
            aligners[at]->circle_length = workload_.circle_lengths[pairs[at]];
        if (!workload_.forbidden.empty()) aligners[at]->forbid(workload_.forbidden[pairs[at]]);
    }
    const bool twins = pairs.size() == 2;
    const size_t first =
        twins && aligners[1]->chain_lower_bound() > aligners[0]->chain_lower_bound();
    // Beside a strand that is well chained, one that is not takes next to no time.
    const bool lopsided = twins && aligners[0]->has_long_chain() != aligners[1]->has_long_chain();
    const int64_t work = work_units(pairs[0]);

    for (size_t turn = 0; turn < pairs.size(); ++turn) {
        std::optional<LongPairAligner>& aligner = aligners[first ^ turn];
        aligner->progress.set_total_work(!lopsided ? work : turn ? 0 : 2 * work);
        std::vector<AlignmentResult> hits = aligner->align(workload_.hits, lower_bound);
        aligner->progress.advance_to(1);
        aligner.reset();
        lower_bound = std::max(lower_bound, hits[0].score);
        const uint32_t pair = pairs[first ^ turn];
        best_[pair] = std::move(hits[0]);
        if (hits.size() > 1) suboptimal_hits_[pair].assign(hits.begin() + 1, hits.end());
    }
    finished_by_route_[size_t(Route::single_pair)] += int64_t(pairs.size());
}

void Job::run_group(const Task& task, Worker& worker, std::vector<uint32_t>& to_retry) {
    std::vector<uint32_t> pairs;
    for (const uint32_t pair : task.pairs) {
        const SequencePair& texts = workload_.pairs[pair];
        if (task.shape.shares_down ||
            (workload_.scheme.has_only_match_mismatch_scores(texts.query) &&
             workload_.scheme.has_only_match_mismatch_scores(texts.target)))
            pairs.push_back(pair);
        else
            run_alone({pair}, worker);
    }
    if (!pairs.empty()) keep(task, pairs, align_in_lanes(workload_, task, pairs, worker), to_retry);
}

// Whatever route they took, so that the caller need not look at them.
void Job::prune_results() {
    const TopKPruning& pruning = workload_.pruning;
    if (pruning.candidates == 1 && !pruning.top_k && pruning.min_scores.empty()) return;
    const std::vector<Score> lower_bounds = pruning.all_lower_bounds(scores());
    for (size_t pair = 0; pair < best_.size(); ++pair)
        if (best_[pair].score < lower_bounds[pair]) best_[pair] = pruned_result();
}

}  // namespace nwsw
