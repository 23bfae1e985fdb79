// Estimates how much of the alignment of two sequences is done, for the progress display.
//
// A sweep fills a band of the dynamic programming matrix row by row. The band's width is not known
// in advance, so the estimate is revised after each block of rows. Reported progress never
// decreases.
//
// A heuristic pass sweeps a narrow band first, and the exact sweep follows. Suboptimal hits are the
// local alignments after the best one.
#pragma once

#include <algorithm>

#include "worker.hpp"

namespace nwsw {

class ProgressEstimator {
  public:
    explicit ProgressEstimator(JobControl& control) : control_(control) {}

    // Sets how many of the job's work units this pair accounts for.
    void set_total_work(int64_t work) { total_work_ = work; }

    // Announces that suboptimal hits are wanted, and what fraction of the work the best hit takes.
    void expect_suboptimal_hits(double best_hit_fraction) {
        best_hit_fraction_ = best_hit_fraction;
    }

    // Suboptimal hits take one sweep of the whole matrix, and then about as much again for all the
    // hits together. So `sweeps_done` runs from 0 to 2.
    void record_suboptimal_sweep(double sweeps_done) {
        advance_to(best_hit_fraction_ + (1 - best_hit_fraction_) * sweeps_done / 2);
    }

    // Announces an exact sweep of this size.
    void expect_sweep(int64_t rows, int64_t width) {
        constexpr double mean_width_fraction = 0.75;  // The band narrows towards its end.
        remaining_time_ = mean_width_fraction * run_time(rows, width);
    }

    // The `rows_left` of a heuristic pass, whose width says nothing about the exact sweep.
    static constexpr int64_t unknown_rows_left = -1;

    // Records that `rows` rows of this width were swept, and that `rows_left` remain.
    void record_sweep(int64_t rows, int64_t width, int64_t rows_left) {
        time_so_far_ += run_time(rows, width);
        if (rows_left >= 0) expect_sweep(rows_left, width);
        if (rows_left >= 0 || remaining_time_)
            advance_to(best_hit_fraction_ * time_so_far_ / (time_so_far_ + remaining_time_ + 1));
    }

    void record_hit(int64_t hits_found, int64_t max_hits) {
        record_suboptimal_sweep(1 + double(hits_found - 1) / double(max_hits - 1));
    }

    // Reports that this fraction of the pair's work is done.
    void advance_to(double fraction) {
        const int64_t increase = int64_t(fraction * double(total_work_)) - reported_work_;
        if (increase <= 0) return;
        control_.work_done += increase;
        reported_work_ += increase;
    }

  private:
    // Returns the run time in units of one cell. Each row has an overhead of about 500 cells.
    static double run_time(int64_t rows, int64_t width) {
        return double(rows) * double(width + 500);
    }

    JobControl& control_;
    int64_t total_work_ = 0, reported_work_ = 0;
    double best_hit_fraction_ = 1, time_so_far_ = 0, remaining_time_ = 0;
};

}  // namespace nwsw
