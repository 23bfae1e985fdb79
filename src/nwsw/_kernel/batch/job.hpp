// A chunk of pairs being aligned in the background, on as many threads as asked for.
#pragma once

#include <future>
#include <vector>

#include "batch/plan.hpp"
#include "walker.hpp"
#include "worker.hpp"

namespace nwsw {

class Job {
  public:
    // Starts at once. `workload.memory` is shared out among the threads.
    Job(Workload workload, int threads);
    ~Job();

    // Whether the job ended within the time. Throws what a thread threw.
    bool wait(double seconds);
    double fraction_done() const;

    // Calls visit(pair, result) in order of pair, and then of hit. Scores are in the caller's
    // units.
    template <class Visit>
    void for_each_result(Visit visit) const {
        for (size_t pair = 0; pair < best_.size(); ++pair) {
            visit(pair, best_[pair]);
            if (!further_hits_.empty())
                for (const Result& hit : further_hits_[pair]) visit(pair, hit);
        }
    }

  private:
    void run();
    std::vector<uint32_t> run_round(const std::vector<Task>& tasks);
    void run_single(uint32_t pair, Worker& worker);
    void run_group(const Task& task, Worker& worker, std::vector<uint32_t>& again);
    void keep(uint32_t pair, Result result);

    Workload workload_;
    const int threads_;
    int64_t total_work_ = 1;
    Control control_;
    std::vector<Result> best_;
    std::vector<std::vector<Result>> further_hits_;
    std::shared_future<void> running_;
};

}  // namespace nwsw
