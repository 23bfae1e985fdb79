#include "batch/job.hpp"

#include <algorithm>
#include <numeric>
#include <system_error>

#include "long_pair/long_pair.hpp"

namespace nwsw {
namespace {

// Whether every path that leaves the band scores less than this, so that none is even tied.
bool band_holds(const Costs& costs, const Group& group, End end) {
    const int64_t diagonal = end.cell.column - end.cell.row;
    const int64_t detour = 1 + std::min(group.highest_diagonal - std::max<int64_t>(diagonal, 0),
                                        std::min<int64_t>(diagonal, 0) - group.lowest_diagonal);
    const int64_t pairs = std::max<int64_t>(std::min(end.cell.row, end.cell.column) - detour, 0);
    const Score gaps = 2 * costs.opening + (std::abs(diagonal) + 2 * detour) * costs.down_gap[0];
    return end.score > pairs * costs.highest - gaps;
}

}  // namespace

Job::Job(Workload workload, int threads)
    : workload_(std::move(workload)),
      threads_(int(std::clamp<size_t>(workload_.pairs.size(), 1, size_t(threads)))),
      best_(workload_.pairs.size()),
      further_hits_(workload_.hits > 1 ? best_.size() : 0) {
    workload_.memory /= threads_;
    for (const Pair& pair : workload_.pairs)
        total_work_ += work_of(pair.query.size, pair.target.size);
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
    std::vector<uint32_t> pairs(workload_.pairs.size());
    std::iota(pairs.begin(), pairs.end(), 0);
    for (const bool optimistic : {true, false})
        pairs = run_round(plan(workload_, std::move(pairs), optimistic));
}

// Returns the pairs that must be done again by a surer route.
std::vector<uint32_t> Job::run_round(const std::vector<Task>& tasks) {
    std::atomic<size_t> next{0};
    const auto work = [&] {
        Worker worker{workload_.build, workload_.memory, control_};
        std::vector<uint32_t> again;
        try {
            for (size_t at; (at = next++) < tasks.size() && !control_.stopped();) {
                if (tasks[at].route == Route::single)
                    run_single(tasks[at].pairs[0], worker);
                else
                    run_group(tasks[at], worker, again);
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
        while (helpers.size() + 1 < std::min(size_t(threads_), tasks.size()))
            helpers.push_back(std::async(std::launch::async, work));
    } catch (const std::system_error&) {  // Those that did start share the tasks.
    }
    std::vector<uint32_t> again = work();
    for (auto& helper : helpers)
        for (const uint32_t pair : helper.get()) again.push_back(pair);
    return again;
}

void Job::keep(uint32_t pair, Result result) {
    result.score *= workload_.scheme.unit;
    best_[pair] = std::move(result);
}

void Job::run_single(uint32_t pair, Worker& worker) {
    const Pair& texts = workload_.pairs[pair];
    std::vector<Result> hits =
        align_single(workload_.scheme, texts.query, texts.target, workload_.hits, worker);
    keep(pair, std::move(hits[0]));
    for (size_t at = 1; at < hits.size(); ++at) {
        hits[at].score *= workload_.scheme.unit;
        further_hits_[pair].push_back(std::move(hits[at]));
    }
}

void Job::run_group(const Task& task, Worker& worker, std::vector<uint32_t>& again) {
    const Scheme& scheme = workload_.scheme;
    const Costs& costs = scheme.costs(task.transposed);
    constexpr int most_lanes = 64;
    uint32_t pairs[most_lanes];
    Text down[most_lanes], across[most_lanes];
    End ends[most_lanes];

    Group group = task.shape;
    for (const uint32_t pair : task.pairs) {
        const Pair& texts = workload_.pairs[pair];
        if (!group.shared && !(scheme.is_plain(texts.query) && scheme.is_plain(texts.target))) {
            run_single(pair, worker);
            continue;
        }
        down[group.size] = task.transposed ? texts.target : texts.query;
        across[group.size] = task.transposed ? texts.query : texts.target;
        pairs[group.size++] = pair;
    }
    if (!group.size) return;
    group.down = down;
    group.across = across;
    group.ends = ends;
    group.match = scheme.match;
    group.mismatch = scheme.mismatch;
    group.scratch = worker.scratch.reserve(size_t(task.scratch_bytes));
    group.trace = workload_.hits ? worker.trace.reserve(size_t(task.trace_bytes)) : nullptr;
    const Build& build = worker.build;
    (task.route == Route::local_scores ? build.local_scores
     : costs.local                     ? build.local_lanes
                                       : build.global_lanes)(costs, group);

    Walker walker(costs);
    const int lanes = lanes_of(task.route, build);
    int64_t work = 0;
    for (int lane = 0; lane < group.size; ++lane) {
        const End& end = ends[lane];
        if ((task.route == Route::local_scores && end.score < 0) ||
            (task.route == Route::banded_lanes && !band_holds(costs, group, end))) {
            again.push_back(pairs[lane]);
            continue;
        }
        Result result;
        result.score = end.score;
        if (group.trace) {
            walker.begin(down[lane], across[lane], end);
            walker.walk(0, [trace = group.trace + lane, height = band_height(group),
                            lanes](Cell cell) { return trace[trace_index(height, cell) * lanes]; });
            result = walker.finish();
        }
        keep(pairs[lane], std::move(result));
        work += work_of(down[lane].size, across[lane].size);
    }
    control_.work_done += work;
}

}  // namespace nwsw
