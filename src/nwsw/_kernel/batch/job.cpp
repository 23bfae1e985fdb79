// The rounds of a batch job, and the threads that run each round's tasks.
//
// The fast routes (algorithms) go first: k-mer seeding, the identity prefilters, and the search
// within a few edits. The remaining pairs are aligned by dynamic programming, either many at a time
// with one pair per SIMD lane, or singly. Each strand or reading frame of a query and target is a
// pair of its own. These pairs are called "candidates", and only the best of them is kept. A
// "pruned" pair is proved not to be reported, and has a score of minus infinity.
//
// "Shortcuts" are the optional fast algorithms, which tests can force (`always`) or turn off
// (`never`).
#include "batch/job.hpp"

#include <algorithm>
#include <numeric>
#include <system_error>
#include <utility>

#include "batch/lanes.hpp"
#include "batch/likely_best.hpp"
#include "batch/prefilter.hpp"
#include "batch/prefix_bound.hpp"
#include "batch/similar_pairs.hpp"
#include "long_pair/long_pair.hpp"
#include "long_pair/near_diagonal.hpp"
#include "short_in_long/bounded_edits.hpp"
#include "short_in_long/edit_distance.hpp"
#include "short_in_long/pieces.hpp"

namespace nwsw {

Job::Job(Workload workload, int threads)
    : workload_(std::move(workload)),
      threads_(threads),
      scores_(workload_.pairs.size(), minus_infinity),
      alignments_(workload_.hits ? scores_.size() : 0),
      suboptimal_hits_(workload_.hits > 1 ? scores_.size() : 0) {
    for (uint32_t pair = 0; pair < scores_.size(); ++pair) total_work_ += work_units(pair);
    try {
        running_ = std::async(std::launch::async, [this] { run(); });
    } catch (const std::system_error&) {
        // No thread could be started, so the first call of `wait` does the work.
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
    workload_.memory /= int64_t(std::clamp<size_t>(scores_.size(), 1, size_t(threads_)));
    std::vector<uint32_t> pairs;
    {
        // The k-mer indexes may take half of the memory, and are freed when this block ends.
        SeededAligner seeded(workload_, memory / 2);
        const std::vector<uint32_t> unproved =
            run_round(seeded_tasks(seeded, pairs), &seeded).to_retry;
        pairs.insert(pairs.end(), unproved.begin(), unproved.end());
    }
    if (workload_.prefilter.identity > 0 && workload_.shortcuts != Shortcuts::never)
        for (const Route route : {Route::edit_prefilter, Route::lcs_prefilter})
            pairs = apply_prefilter(route, pairs);
    pairs = run_bounded_edit_search(std::move(pairs));
    if (prefix_bound_applies(workload_)) pairs = apply_prefix_bound(std::move(pairs));
    align(std::move(pairs));
    prune_results();
    if (!workload_.circle_lengths.empty()) move_to_first_turn();
}

// Aligns the pairs by dynamic programming. Long pairs of similar sequences go first, singly.
void Job::align(std::vector<uint32_t> pairs) {
    const auto long_pairs = std::partition(pairs.begin(), pairs.end(), [&](uint32_t pair) {
        return !should_test_similarity(workload_, workload_.pairs[pair]);
    });
    const std::vector<uint32_t> dissimilar =
        run_round(single_pair_tasks(workload_, Route::similar_pair, {long_pairs, pairs.end()}),
                  nullptr)
            .to_retry;
    pairs.erase(long_pairs, pairs.end());
    pairs.insert(pairs.end(), dissimilar.begin(), dissimilar.end());
    // The first round tries the faster kernels that may fail, and the second retries their
    // failures.
    for (const bool optimistic : {true, false})
        pairs = run_round(plan_tasks(workload_, std::move(pairs), optimistic), nullptr).to_retry;
}

// A circular target is aligned as several turns of the circle in a row. This shifts each alignment
// by whole turns, so that it starts in the first.
void Job::move_to_first_turn() {
    for (size_t pair = 0; pair < alignments_.size(); ++pair) {
        const auto move = [size = workload_.circle_lengths[pair]](AlignmentResult& alignment) {
            const int64_t turn_start = size ? alignment.target_from / size * size : 0;
            alignment.target_from -= turn_start;
            alignment.target_to -= turn_start;
        };
        move(alignments_[pair]);
        if (!suboptimal_hits_.empty())
            for (AlignmentResult& hit : suboptimal_hits_[pair]) move(hit);
    }
}

// Returns a task for each set of competing pairs (those of which only the best are reported) in
// which `seeded` accepts at least one pair. All other pairs are appended to `unseeded_pairs`.
std::vector<Task> Job::seeded_tasks(const SeededAligner& seeded,
                                    std::vector<uint32_t>& unseeded_pairs) const {
    // The limit lets the targets of a single query spread over several threads.
    constexpr size_t max_pairs_per_task = 1024;
    std::vector<Task> tasks;
    std::vector<uint32_t> pairs;
    for (size_t first = 0; first < scores_.size(); first += pairs.size()) {
        pairs.resize(workload_.pruning.competitors_end(first, scores_.size(), max_pairs_per_task) -
                     first);
        std::iota(pairs.begin(), pairs.end(), first);
        if (std::any_of(pairs.begin(), pairs.end(),
                        [&](uint32_t pair) { return seeded.accepts(pair); }))
            tasks.push_back({Route::seeded, pairs});
        else
            unseeded_pairs.insert(unseeded_pairs.end(), pairs.begin(), pairs.end());
    }
    return tasks;
}

// Returns the pairs that remain after a prefilter. A candidate that fails the identity filter may
// still outscore the other candidates of its pair, which must then not be reported. So candidates
// are dropped only if all the candidates of that query and target are ruled out.
std::vector<uint32_t> Job::apply_prefilter(Route route, const std::vector<uint32_t>& pairs) {
    std::vector<bool> is_ruled_out(scores_.size());
    for (size_t pair = 0; pair < scores_.size(); ++pair)
        is_ruled_out[pair] = scores_[pair] == minus_infinity;
    for (const uint32_t pair : pairs) is_ruled_out[pair] = false;
    const Unfinished unfinished = run_round(prefilter_tasks(workload_, route, pairs), nullptr);
    for (const uint32_t pair : unfinished.ruled_out) is_ruled_out[pair] = true;
    std::vector<uint32_t> remaining;
    for (const uint32_t pair : pairs) {
        const auto first = is_ruled_out.begin() +
                           std::ptrdiff_t(workload_.pruning.first_candidate(pair)),
                   last = first + std::ptrdiff_t(workload_.pruning.candidates);
        if (std::find(first, last, false) == last)
            finish_pair(pair, pruned_result(), route, work_units(pair));
        else
            remaining.push_back(pair);
    }
    return remaining;
}

// Returns the pairs that still need aligning: those that were neither aligned within a few edits
// nor proved to score below their lower bound.
std::vector<uint32_t> Job::run_bounded_edit_search(std::vector<uint32_t> pairs) {
    const BoundedEditSearch bounded_edits(workload_);
    const std::vector<uint32_t> distant_pairs =
        run_round(bounded_edits.tasks(pairs), nullptr).to_retry;
    if (distant_pairs.empty()) return pairs;
    const std::vector<Score> lower_bounds = workload_.pruning.all_lower_bounds(scores_);
    for (const uint32_t pair : distant_pairs) {
        if (bounded_edits.upper_bound_of_rest() < lower_bounds[pair])
            finish_pair(pair, pruned_result(), Route::kmer_neighbours, work_units(pair));
        else
            pairs.push_back(pair);
    }
    return pairs;
}

// Aligns each query's likely best targets, and prunes the pairs whose prefixes show that they score
// less than those, or less than the minimum score. Returns the pairs that still need aligning.
std::vector<uint32_t> Job::apply_prefix_bound(std::vector<uint32_t> pairs) {
    const auto remove = [&](const std::vector<uint32_t>& finished) {
        if (finished.empty()) return;
        std::vector<uint8_t> is_finished(scores_.size());
        for (const uint32_t pair : finished) is_finished[pair] = true;
        pairs.erase(std::remove_if(pairs.begin(), pairs.end(),
                                   [&](uint32_t pair) { return is_finished[pair]; }),
                    pairs.end());
    };
    const std::vector<uint32_t> likely_best = likely_best_pairs(workload_, pairs);
    align(likely_best);
    remove(likely_best);
    lower_bounds_ = workload_.pruning.all_lower_bounds(scores_);
    remove(run_round(prefix_bound_tasks(workload_, pairs, lower_bounds_, threads_), nullptr)
               .ruled_out);
    return pairs;
}

void Job::store(uint32_t pair, AlignmentResult&& result) {
    scores_[pair] = result.score;
    if (workload_.hits) alignments_[pair] = std::move(result);
}

void Job::finish_pair(uint32_t pair, AlignmentResult result, Route route, int64_t work) {
    store(pair, std::move(result));
    control_.work_done += work;
    ++finished_by_route_[size_t(route)];
}

Job::Unfinished Job::run_round(const std::vector<Task>& tasks, SeededAligner* seeded) {
    if (tasks.empty()) return {};
    const size_t workers = std::min(size_t(threads_), tasks.size());
    std::atomic<size_t> next_task{0};
    const auto work = [&] {
        // With fewer tasks than threads, the spare threads help to align long pairs.
        Worker worker{workload_.build, workload_.memory, control_, workload_.shortcuts,
                      threads_ / int(workers)};
        Unfinished unfinished;
        try {
            for (size_t index; (index = next_task++) < tasks.size() && !control_.stopped();) {
                const Task& task = tasks[index];
                if (task.route == Route::single_pair)
                    run_single_pair(task.pairs, worker);
                else if (task.route == Route::similar_pair)
                    run_if_similar(task.pairs, worker, unfinished.to_retry);
                else if (task.route == Route::edit_lanes)
                    store_results(task, task.pairs,
                                  align_by_edit_distance(workload_, task.pairs, worker),
                                  unfinished.to_retry);
                else if (task.route == Route::kmer_neighbours)
                    store_results(task, task.pairs,
                                  BoundedEditSearch(workload_).align(task, worker),
                                  unfinished.to_retry);
                else if (task.route == Route::edit_prefilter || task.route == Route::lcs_prefilter)
                    for (const uint32_t pair : ruled_out_pairs(workload_, task, worker))
                        unfinished.ruled_out.push_back(pair);
                else if (task.route == Route::prefix_bound)
                    run_prefix_bound(task, worker, unfinished.ruled_out);
                else if (task.route == Route::seeded)
                    store_results(task, task.pairs, seeded->align(task.pairs, worker),
                                  unfinished.to_retry);
                else
                    run_lane_group(task, worker, unfinished.to_retry);
            }
        } catch (const Stopped&) {
            // The job was cancelled or another thread failed, so the results are not needed.
        } catch (...) {
            control_.request_stop();
            throw;
        }
        return unfinished;
    };
    std::vector<std::future<Unfinished>> other_threads;
    try {
        while (other_threads.size() + 1 < workers)
            other_threads.push_back(std::async(std::launch::async, work));
    } catch (const std::system_error&) {
        // No more threads could be started. Those that did start share all the tasks.
    }
    Unfinished unfinished = work();
    for (auto& other_thread : other_threads) unfinished.append(other_thread.get());
    return unfinished;
}

// Stores a task's results, and appends each pair that has none to `to_retry`.
void Job::store_results(const Task& task, const std::vector<uint32_t>& pairs,
                        std::vector<std::optional<AlignmentResult>> results,
                        std::vector<uint32_t>& to_retry) {
    const size_t earlier_retries = to_retry.size();
    int64_t work = 0;
    for (size_t index = 0; index < pairs.size(); ++index) {
        if (!results[index]) {
            to_retry.push_back(pairs[index]);
            continue;
        }
        store(pairs[index], std::move(*results[index]));
        work += work_units(pairs[index]);
    }
    control_.work_done += work;
    finished_by_route_[size_t(task.route)] +=
        int64_t(pairs.size() - (to_retry.size() - earlier_retries));
}

// Counts the pairs that their prefixes rule out as done, and appends them to `ruled_out`.
void Job::run_prefix_bound(const Task& task, Worker& worker, std::vector<uint32_t>& ruled_out) {
    const std::vector<uint32_t> pairs = ruled_out_by_prefixes(workload_, task, worker);
    int64_t work = 0;
    for (const uint32_t pair : pairs) work += work_units(pair);
    control_.work_done += work;
    finished_by_route_[size_t(Route::prefix_bound)] += int64_t(pairs.size());
    ruled_out.insert(ruled_out.end(), pairs.begin(), pairs.end());
}

// Aligns one pair, or two of its candidates, if the sequences of either are similar. That candidate
// goes first, so that its score rules the other out. Otherwise appends the pairs to `to_retry`.
void Job::run_if_similar(std::vector<uint32_t> pairs, Worker& worker,
                         std::vector<uint32_t>& to_retry) {
    const auto similar = std::find_if(pairs.begin(), pairs.end(), [&](uint32_t pair) {
        return is_faster_singly(workload_, workload_.pairs[pair]);
    });
    if (similar == pairs.end()) {
        to_retry.insert(to_retry.end(), pairs.begin(), pairs.end());
        return;
    }
    std::iter_swap(pairs.begin(), similar);
    finished_by_route_[size_t(Route::similar_pair)] += int64_t(pairs.size());
    run_single_pair(std::move(pairs), worker);
}

// Aligns one pair, or two of its candidates, by the first route that succeeds. The score of either
// candidate is a lower bound for the other.
void Job::run_single_pair(std::vector<uint32_t> pairs, Worker& worker) {
    Score lower_bound =
        lower_bounds_.empty() ? workload_.pruning.min_score(pairs[0]) : lower_bounds_[pairs[0]];
    const auto try_route = [&](Route route) {
        for (const uint32_t pair : std::exchange(pairs, {})) {
            const SequencePair& sequences = workload_.pairs[pair];
            const int64_t circle_length =
                workload_.circle_lengths.empty() ? 0 : workload_.circle_lengths[pair];
            auto result =
                route == Route::pieces
                    ? align_in_pieces(workload_, sequences, lower_bound, work_units(pair), worker)
                    : align_near_diagonal(workload_, sequences, circle_length, lower_bound,
                                          work_units(pair), worker);
            if (!result) {
                pairs.push_back(pair);
                continue;
            }
            lower_bound = std::max(lower_bound, result->score);
            // Both routes report their own progress.
            finish_pair(pair, std::move(*result), route, /*work=*/0);
        }
    };
    const uint32_t first = pairs[0];
    const size_t count = pairs.size();
    try_route(Route::diagonal);
    // If only the second candidate succeeded, its score may be the bound that the first needed.
    if (pairs.size() == 1 && count == 2 && pairs[0] == first) try_route(Route::diagonal);
    try_route(Route::pieces);
    if (!pairs.empty()) run_long_pair_aligner(pairs, lower_bound, worker);
}

// Aligns one or two candidates with the general aligner. The one with the better chain of shared
// k-mers goes first, so that its score prunes the DP matrix of the other.
void Job::run_long_pair_aligner(const std::vector<uint32_t>& pairs, Score lower_bound,
                                Worker& worker) {
    std::optional<LongPairAligner> aligners[2];
    for (size_t index = 0; index < pairs.size(); ++index) {
        auto [query, target, query_index, target_index] = workload_.pairs[pairs[index]];
        const bool transposed = workload_.scheme.should_transpose(query, target);
        aligners[index].emplace(workload_.scheme.costs(transposed), transposed ? target : query,
                                transposed ? query : target, worker);
        if (!workload_.circle_lengths.empty())
            aligners[index]->circle_length = workload_.circle_lengths[pairs[index]];
        if (!workload_.forbidden.empty())
            aligners[index]->forbid(workload_.forbidden[pairs[index]]);
    }
    const bool has_two_candidates = pairs.size() == 2;
    const bool second_is_likelier =
        has_two_candidates && aligners[1]->chain_lower_bound() > aligners[0]->chain_lower_bound();
    // If only one candidate has a long chain, the other takes almost no time, so the progress
    // estimate gives all the work to the one that goes first.
    const bool only_one_is_chained =
        has_two_candidates && aligners[0]->has_long_chain() != aligners[1]->has_long_chain();
    const int64_t work = work_units(pairs[0]);

    for (size_t step = 0; step < pairs.size(); ++step) {
        const size_t candidate = second_is_likelier ? 1 - step : step;
        std::optional<LongPairAligner>& aligner = aligners[candidate];
        int64_t expected_work = work;
        if (only_one_is_chained) expected_work = step == 0 ? 2 * work : 0;
        aligner->progress.set_total_work(expected_work);
        std::vector<AlignmentResult> hits = aligner->align(workload_.hits, lower_bound);
        aligner->progress.advance_to(1);
        aligner.reset();
        lower_bound = std::max(lower_bound, hits[0].score);
        const uint32_t pair = pairs[candidate];
        store(pair, std::move(hits[0]));
        if (hits.size() > 1) suboptimal_hits_[pair].assign(hits.begin() + 1, hits.end());
    }
    finished_by_route_[size_t(Route::single_pair)] += int64_t(pairs.size());
}

// Aligns a task's pairs in SIMD lanes. Unless all the pairs share the sequence along the rows of
// the DP matrix (`shares_down`), the lanes know only one match and one mismatch score, so a pair
// that needs other scores is aligned singly.
void Job::run_lane_group(const Task& task, Worker& worker, std::vector<uint32_t>& to_retry) {
    std::vector<uint32_t> pairs;
    for (const uint32_t pair : task.pairs) {
        const SequencePair& sequences = workload_.pairs[pair];
        if (task.shape.shares_down ||
            (workload_.scheme.has_only_match_mismatch_scores(sequences.query) &&
             workload_.scheme.has_only_match_mismatch_scores(sequences.target)))
            pairs.push_back(pair);
        else
            run_single_pair({pair}, worker);
    }
    if (!pairs.empty())
        store_results(task, pairs, align_in_lanes(workload_, task, pairs, worker), to_retry);
}

// Prunes every result below its lower bound, whichever route produced it, so that the caller need
// not examine that result.
void Job::prune_results() {
    const TopKPruning& pruning = workload_.pruning;
    if (pruning.candidates == 1 && !pruning.top_k && pruning.min_scores.empty()) return;
    const std::vector<Score> lower_bounds = pruning.all_lower_bounds(scores_);
    for (size_t pair = 0; pair < scores_.size(); ++pair)
        if (scores_[pair] < lower_bounds[pair]) scores_[pair] = minus_infinity;
}

}  // namespace nwsw
