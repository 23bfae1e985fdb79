#include "batch/job.hpp"

#include <algorithm>
#include <numeric>
#include <system_error>
#include <utility>

#include "batch/lanes.hpp"
#include "batch/sieve.hpp"
#include "long_pair/diagonal.hpp"
#include "long_pair/long_pair.hpp"
#include "short_in_long/by_edits.hpp"
#include "short_in_long/few_edits.hpp"
#include "short_in_long/pieces.hpp"

namespace nwsw {

Job::Job(Workload workload, int threads)
    : workload_(std::move(workload)),
      threads_(threads),
      best_(workload_.pairs.size()),
      further_hits_(workload_.hits > 1 ? best_.size() : 0) {
    for (uint32_t pair = 0; pair < best_.size(); ++pair) total_work_ += work_of(pair);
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
        Seeded seeded(workload_, memory / 2);
        const std::vector<uint32_t> unproved = run_round(seeded_contests(seeded, pairs), &seeded);
        pairs.insert(pairs.end(), unproved.begin(), unproved.end());
    }
    if (workload_.sieve.identity > 0 && workload_.shortcuts != Shortcuts::never)
        for (const Route route : {Route::probe, Route::subsequence}) pairs = sifted(route, pairs);
    pairs = beyond_few_edits(std::move(pairs));
    for (const bool optimistic : {true, false})
        pairs = run_round(plan(workload_, std::move(pairs), optimistic), nullptr);
    drop_losers();
    if (!workload_.periods.empty()) move_to_the_first_lap();
}

void Job::move_to_the_first_lap() {
    for (size_t pair = 0; pair < best_.size(); ++pair) {
        const auto move = [size = workload_.periods[pair]](Result& path) {
            const int64_t laps = size ? path.target_from / size * size : 0;
            path.target_from -= laps;
            path.target_to -= laps;
        };
        move(best_[pair]);
        if (!further_hits_.empty())
            for (Result& hit : further_hits_[pair]) move(hit);
    }
}

std::vector<Task> Job::seeded_contests(const Seeded& seeded, std::vector<uint32_t>& others) const {
    constexpr size_t most_rivals = 1024;  // so that one query's targets still spread over threads
    std::vector<Task> tasks;
    std::vector<uint32_t> pairs;
    for (size_t first = 0; first < best_.size(); first += pairs.size()) {
        pairs.resize(workload_.rivalry.contest_end(first, best_.size(), most_rivals) - first);
        std::iota(pairs.begin(), pairs.end(), first);
        if (std::any_of(pairs.begin(), pairs.end(),
                        [&](uint32_t pair) { return seeded.takes(pair); }))
            tasks.push_back({Route::seeded, pairs});
        else
            others.insert(others.end(), pairs.begin(), pairs.end());
    }
    return tasks;
}

// A candidate that cannot pass may still beat the others, which then do not count. So all go, or
// none.
std::vector<uint32_t> Job::sifted(Route route, const std::vector<uint32_t>& pairs) {
    std::vector<bool> is_out(best_.size());
    for (size_t pair = 0; pair < best_.size(); ++pair)
        is_out[pair] = best_[pair].score == minus_infinity;
    for (const uint32_t pair : run_round(sieve_tasks(workload_, route, pairs), nullptr))
        is_out[pair] = true;
    std::vector<uint32_t> left;
    for (const uint32_t pair : pairs) {
        const auto first = is_out.begin() + std::ptrdiff_t(workload_.rivalry.first_candidate(pair)),
                   last = first + std::ptrdiff_t(workload_.rivalry.candidates);
        if (std::find(first, last, false) == last)
            settle(pair, lost(), route, work_of(pair));
        else
            left.push_back(pair);
    }
    return left;
}

// Returns the pairs that were neither found within a few edits nor beaten by one that was.
std::vector<uint32_t> Job::beyond_few_edits(std::vector<uint32_t> pairs) {
    const FewEdits few_edits(workload_);
    const std::vector<uint32_t> further = run_round(few_edits.tasks(pairs), nullptr);
    if (further.empty()) return pairs;
    std::vector<Score> reached = scores();
    for (const uint32_t pair : pairs) reached[pair] = minus_infinity;
    for (const uint32_t pair : further) reached[pair] = minus_infinity;
    const std::vector<Score> floors = workload_.rivalry.all_floors(reached);
    for (const uint32_t pair : further) {
        if (few_edits.best_of_further() < floors[pair])
            settle(pair, lost(), Route::neighbours, work_of(pair));
        else
            pairs.push_back(pair);
    }
    return pairs;
}

std::vector<Score> Job::scores() const {
    std::vector<Score> scores;
    scores.reserve(best_.size());
    for (const Result& result : best_) scores.push_back(result.score);
    return scores;
}

void Job::settle(uint32_t pair, Result result, Route route, int64_t work) {
    best_[pair] = std::move(result);
    control_.work_done += work;
    ++settled_[size_t(route)];
}

// Returns the pairs that must be done again by a surer route, or those that a sieve rules out.
std::vector<uint32_t> Job::run_round(const std::vector<Task>& tasks, Seeded* seeded) {
    if (tasks.empty()) return {};
    const size_t workers = std::min(size_t(threads_), tasks.size());
    std::atomic<size_t> next{0};
    const auto work = [&] {
        // Threads that have no pair of their own share in the long ones.
        Worker worker{workload_.build, workload_.memory, control_, workload_.shortcuts,
                      threads_ / int(workers)};
        std::vector<uint32_t> again;
        try {
            for (size_t at; (at = next++) < tasks.size() && !control_.stopped();) {
                const Task& task = tasks[at];
                if (task.route == Route::single)
                    run_alone(task.pairs, worker);
                else if (task.route == Route::edit_lanes)
                    keep(task, task.pairs, align_by_edits(workload_, task.pairs, worker), again);
                else if (task.route == Route::neighbours)
                    keep(task, task.pairs, FewEdits(workload_).align(task, worker), again);
                else if (task.route == Route::probe || task.route == Route::subsequence)
                    for (const uint32_t pair : hopeless(workload_, task, worker))
                        again.push_back(pair);
                else if (task.route == Route::seeded)
                    keep(task, task.pairs, seeded->align(task.pairs, worker), again);
                else
                    run_group(task, worker, again);
            }
        } catch (const Stopped&) {
        } catch (...) {
            control_.request_stop();
            throw;
        }
        return again;
    };
    std::vector<std::future<std::vector<uint32_t>>> helpers;
    try {
        while (helpers.size() + 1 < workers)
            helpers.push_back(std::async(std::launch::async, work));
    } catch (const std::system_error&) {  // Those that did start share the tasks.
    }
    std::vector<uint32_t> again = work();
    for (auto& helper : helpers)
        for (const uint32_t pair : helper.get()) again.push_back(pair);
    return again;
}

void Job::keep(const Task& task, const std::vector<uint32_t>& pairs,
               std::vector<std::optional<Result>> results, std::vector<uint32_t>& again) {
    const size_t handed_back = again.size();
    int64_t work = 0;
    for (size_t at = 0; at < pairs.size(); ++at) {
        if (!results[at]) {
            again.push_back(pairs[at]);
            continue;
        }
        best_[pairs[at]] = std::move(*results[at]);
        work += work_of(pairs[at]);
    }
    control_.work_done += work;
    settled_[size_t(task.route)] += int64_t(pairs.size() - (again.size() - handed_back));
}

// One pair, or two of its candidates, where the score of either is a floor for the other.
void Job::run_alone(std::vector<uint32_t> pairs, Worker& worker) {
    Score floor = workload_.rivalry.least(pairs[0]);
    const auto try_route = [&](Route route) {
        for (const uint32_t pair : std::exchange(pairs, {})) {
            const Pair& texts = workload_.pairs[pair];
            const int64_t period = workload_.periods.empty() ? 0 : workload_.periods[pair];
            auto result =
                route == Route::pieces
                    ? align_in_pieces(workload_, texts, floor, work_of(pair), worker)
                    : align_near_diagonal(workload_, texts, period, floor, work_of(pair), worker);
            if (!result) {
                pairs.push_back(pair);
                continue;
            }
            floor = std::max(floor, result->score);
            settle(pair, std::move(*result), route, 0);
        }
    };
    const uint32_t first = pairs[0];
    const size_t count = pairs.size();
    try_route(Route::diagonal);
    if (pairs.size() == 1 && count == 2 && pairs[0] == first) try_route(Route::diagonal);
    try_route(Route::pieces);
    if (!pairs.empty()) run_whole(pairs, floor, worker);
}

// The likelier strand goes first.
void Job::run_whole(const std::vector<uint32_t>& pairs, Score floor, Worker& worker) {
    std::optional<LongPair> aligners[2];
    for (size_t at = 0; at < pairs.size(); ++at) {
        auto [query, target, query_index, target_index] = workload_.pairs[pairs[at]];
        const bool transposed = workload_.scheme.transposes(query, target);
        aligners[at].emplace(workload_.scheme.costs(transposed), transposed ? target : query,
                             transposed ? query : target, worker);
        if (!workload_.periods.empty()) aligners[at]->period = workload_.periods[pairs[at]];
        if (!workload_.forbidden.empty()) aligners[at]->forbid(workload_.forbidden[pairs[at]]);
    }
    const bool twins = pairs.size() == 2;
    const size_t first = twins && aligners[1]->follow_words() > aligners[0]->follow_words();
    // Beside a strand that is well chained, one that is not takes next to no time.
    const bool lopsided = twins && aligners[0]->is_well_chained() != aligners[1]->is_well_chained();
    const int64_t work = work_of(pairs[0]);

    for (size_t turn = 0; turn < pairs.size(); ++turn) {
        std::optional<LongPair>& aligner = aligners[first ^ turn];
        aligner->meter.stand_for(!lopsided ? work : turn ? 0 : 2 * work);
        std::vector<Result> hits = aligner->align(workload_.hits, floor);
        aligner->meter.reach(1);
        aligner.reset();
        floor = std::max(floor, hits[0].score);
        const uint32_t pair = pairs[first ^ turn];
        best_[pair] = std::move(hits[0]);
        if (hits.size() > 1) further_hits_[pair].assign(hits.begin() + 1, hits.end());
    }
    settled_[size_t(Route::single)] += int64_t(pairs.size());
}

void Job::run_group(const Task& task, Worker& worker, std::vector<uint32_t>& again) {
    std::vector<uint32_t> pairs;
    for (const uint32_t pair : task.pairs) {
        const Pair& texts = workload_.pairs[pair];
        if (task.shape.shared ||
            (workload_.scheme.is_plain(texts.query) && workload_.scheme.is_plain(texts.target)))
            pairs.push_back(pair);
        else
            run_alone({pair}, worker);
    }
    if (!pairs.empty()) keep(task, pairs, align_in_lanes(workload_, task, pairs, worker), again);
}

// Whatever route they took, so that the caller need not look at them.
void Job::drop_losers() {
    const Rivalry& rivalry = workload_.rivalry;
    if (rivalry.candidates == 1 && !rivalry.top && rivalry.leasts.empty()) return;
    const std::vector<Score> floors = rivalry.all_floors(scores());
    for (size_t pair = 0; pair < best_.size(); ++pair)
        if (best_[pair].score < floors[pair]) best_[pair] = lost();
}

}  // namespace nwsw
