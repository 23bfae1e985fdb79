// How far one pair has come. Its work is not known ahead, so each strip revises the estimate.
#pragma once

#include <algorithm>

#include "worker.hpp"

namespace nwsw {

class ProgressEstimator {
  public:
    explicit ProgressEstimator(JobControl& control) : control_(control) {}

    // The part of the job's work that this pair stands for.
    void set_total_work(int64_t work) { work_ = work; }

    // Further hits need one sweep of the whole table. The first hit is this share of the work.
    void expect_suboptimal_hits(double first_hit) { first_hit_ = first_hit; }

    // The whole table is swept for further hits, and then about as much again for them all.
    void record_suboptimal_sweep(double share) {
        advance_to(first_hit_ + (1 - first_hit_) * share / 2);
    }

    // An exact sweep of this size is still to come. A band narrows towards its end.
    void expect_sweep(int64_t rows, int64_t width) { expected_ = 0.75 * cost(rows, width); }

    // `rows_left` is negative in a guess, which says nothing of the exact sweep.
    void record_sweep(int64_t rows, int64_t width, int64_t rows_left) {
        spent_ += cost(rows, width);
        if (rows_left >= 0) expect_sweep(rows_left, width);
        if (rows_left >= 0 || expected_) advance_to(first_hit_ * spent_ / (spent_ + expected_ + 1));
    }

    void record_hit(int64_t found, int64_t wanted) {
        record_suboptimal_sweep(1 + double(found - 1) / double(wanted - 1));
    }

    void advance_to(double fraction) {
        const int64_t more = int64_t(fraction * double(work_)) - reported_;
        if (more <= 0) return;
        control_.work_done += more;
        reported_ += more;
    }

  private:
    // A row has a fixed cost of about this many cells.
    static double cost(int64_t rows, int64_t width) { return double(rows) * double(width + 500); }

    JobControl& control_;
    int64_t work_ = 0, reported_ = 0;
    double first_hit_ = 1, spent_ = 0, expected_ = 0;
};

}  // namespace nwsw
