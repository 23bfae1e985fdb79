// A batch of sequence pairs that is aligned in the background, on several threads.
//
// A job runs in rounds. A round is a list of tasks, and a task is some pairs with a route, which is
// the algorithm that aligns them (batch/plan.hpp). A fast route returns only results that it can
// prove optimal, and a later round retries the other pairs. A pair is named by its index in
// `Workload::pairs`. A pair is "pruned" once its score is proved too low to be reported.
#pragma once

#include <future>
#include <vector>

#include "batch/plan.hpp"
#include "short_in_long/seeded.hpp"
#include "traceback.hpp"
#include "worker.hpp"

namespace nwsw {

class Job {
  public:
    // Starts the work at once. `workload.memory` is divided among the threads.
    Job(Workload workload, int threads);
    ~Job();

    // Returns whether the job ended within `seconds`. Rethrows the exception of a failed thread.
    bool wait(double seconds);
    double fraction_done() const;
    Score score_unit() const { return workload_.scheme.score_unit; }

    // These counts let the tests check that they exercise each route.
    int64_t pairs_finished_by(Route route) const { return finished_by_route_[size_t(route)]; }
    // The number of long exact matches whose DP cells did not have to be computed.
    int64_t skipped_regions() const { return control_.skipped_regions; }

    // Calls visit(pair, result) for each pair in order, with its best alignment first and then its
    // suboptimal hits. Scores are in multiples of `score_unit()`. Pruned pairs are left out.
    template <class Visit>
    void for_each_result(Visit visit) const {
        AlignmentResult score_only;
        for (size_t pair = 0; pair < scores_.size(); ++pair) {
            score_only.score = scores_[pair];
            if (scores_[pair] != minus_infinity)
                visit(pair, workload_.hits ? alignments_[pair] : score_only);
            if (!suboptimal_hits_.empty())
                for (const AlignmentResult& hit : suboptimal_hits_[pair]) visit(pair, hit);
        }
    }

  private:
    // The pairs that a round of tasks left without a result, by the reason.
    struct Unfinished {
        std::vector<uint32_t> to_retry;   // the route could not prove a result optimal
        std::vector<uint32_t> ruled_out;  // the identity or the score is proved too low

        void append(const Unfinished& other) {
            to_retry.insert(to_retry.end(), other.to_retry.begin(), other.to_retry.end());
            ruled_out.insert(ruled_out.end(), other.ruled_out.begin(), other.ruled_out.end());
        }
    };

    void run();
    std::vector<Task> seeded_tasks(const SeededAligner& seeded,
                                   std::vector<uint32_t>& unseeded_pairs) const;
    Unfinished run_round(const std::vector<Task>& tasks, SeededAligner* seeded);
    std::vector<uint32_t> apply_prefilter(Route route, const std::vector<uint32_t>& pairs);
    std::vector<uint32_t> run_bounded_edit_search(std::vector<uint32_t> pairs);
    std::vector<uint32_t> apply_prefix_bound(std::vector<uint32_t> pairs);
    void align(std::vector<uint32_t> pairs);
    void store(uint32_t pair, AlignmentResult&& result);
    void finish_pair(uint32_t pair, AlignmentResult result, Route route, int64_t work);
    void run_prefix_bound(const Task& task, Worker& worker, std::vector<uint32_t>& ruled_out);
    void run_if_similar(std::vector<uint32_t> pairs, Worker& worker,
                        std::vector<uint32_t>& to_retry);
    void run_single_pair(std::vector<uint32_t> pairs, Worker& worker);
    void run_long_pair_aligner(const std::vector<uint32_t>& pairs, Score lower_bound,
                               Worker& worker);
    void run_lane_group(const Task& task, Worker& worker, std::vector<uint32_t>& to_retry);
    void store_results(const Task& task, const std::vector<uint32_t>& pairs,
                       std::vector<std::optional<AlignmentResult>> results,
                       std::vector<uint32_t>& to_retry);
    void prune_results();
    // Shifts each alignment to a circular target so that it starts in the first turn of the circle.
    void move_to_first_turn();

    // Returns the pair's share of the job, in the units in which progress is counted.
    int64_t work_units(uint32_t pair) const {
        return nwsw::work_units(workload_.pairs[pair].query.size,
                                workload_.pairs[pair].target.size);
    }

    Workload workload_;
    const int threads_;
    int64_t total_work_ = 1;
    JobControl control_;
    std::atomic<int64_t> finished_by_route_[size_t(Route::count)] = {};
    // Each pair's best score, which is minus infinity if it is pruned or not aligned yet.
    std::vector<Score> scores_;
    // The score that each pair must reach to be reported, or empty if only the minimum is known.
    std::vector<Score> lower_bounds_;
    std::vector<AlignmentResult> alignments_;  // each pair's best; empty for scores only
    std::vector<std::vector<AlignmentResult>> suboptimal_hits_;
    std::shared_future<void> running_;
};

}  // namespace nwsw
