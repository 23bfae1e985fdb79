// The local alignments after the best, each without the pairs of those before (Waterman and
// Eggert).
//
// The table is kept as segments, each with its top row and its best end. Forbidding a path changes
// no row above it. Below it, once a segment's top row comes out as it was, so does all the rest.
#pragma once

#include <algorithm>

#include "long_pair/checkpointed_traceback.hpp"

namespace nwsw {

class SuboptimalHits {
  public:
    // The descent's walker has just finished the best alignment.
    SuboptimalHits(const Costs& costs, SequenceView down, SequenceView across,
                   int64_t circle_length, CheckpointedTraceback& checkpointed,
                   ProgressEstimator& progress)
        : costs_(costs),
          down_(down),
          across_(across),
          circle_length_(circle_length),
          checkpointed_(checkpointed),
          progress_(progress) {
        const int64_t row_bytes =
            (across.size + 1) * int64_t(sizeof(BoundaryCell)) + int64_t(sizeof(Segment));
        const int64_t most = std::max<int64_t>(
            std::min<int64_t>(checkpointed.row_memory / 4, 16 << 20) / row_bytes, 1);
        const int64_t strip = checkpointed.sweeper.max_strip_rows();
        height_ = ((down.size + strip - 1) / strip + most - 1) / most * strip;
        segments_.push_back({RowSweeper::origin(), checkpointed.initial_end()});
        checkpointed.skipped_regions.clear();
    }

    // Its score is 0 once there is none that reaches the floor.
    AlignmentResult next(Score lower_bound) {
        std::vector<Cell> used;
        checkpointed_.traceback.add_paired_cells(used);
        if (used.empty()) return {};
        checkpointed_.sweeper.forbid(used);
        sweep_again(used.back().row, used.front().row);
        if (circle_length_) forbid_in_other_turns(used);

        ScoredCell end = checkpointed_.initial_end();
        for (const Segment& segment : segments_) keep_better_end(costs_, end, segment.best);
        if (end.score <= 0 || end.score < lower_bound) return {};
        checkpointed_.traceback.begin(down_, across_, end);
        for (int64_t at = (end.cell.row - 1) / height_; !checkpointed_.traceback.reached_start();
             --at)
            checkpointed_.trace_up_to(segments_[size_t(at)].top, checkpointed_.row_memory / 2);
        return checkpointed_.traceback.finish();
    }

  private:
    struct Segment {
        DpRow top;
        ScoredCell best;
    };

    static bool are_equal(const DpRow& a, const DpRow& b) {
        const auto same = [](BoundaryCell x, BoundaryCell y) {
            return x.best == y.best && x.down == y.down;
        };
        return std::equal(a.cells.begin(), a.cells.end(), b.cells.begin(), b.cells.end(), same);
    }

    // Each letter of a circle stands in every lap.
    void forbid_in_other_turns(const std::vector<Cell>& used) {
        int64_t Cell::*const position = costs_.transposed ? &Cell::row : &Cell::column;
        const int64_t size = costs_.transposed ? down_.size : across_.size;
        for (int64_t shift = circle_length_ - size; shift < size; shift += circle_length_) {
            std::vector<Cell> copies;
            for (Cell cell : used) {
                cell.*position += shift;
                if (shift && cell.*position >= 1 && cell.*position <= size) copies.push_back(cell);
            }
            if (copies.empty()) continue;
            checkpointed_.sweeper.forbid(copies);
            sweep_again(copies.back().row, copies.front().row);
        }
    }

    void sweep_again(int64_t first_changed, int64_t last_changed) {
        size_t at = std::min(size_t((first_changed - 1) / height_), segments_.size() - 1);
        for (DpRow row = segments_[at].top;;) {
            ScoredCell& best = segments_[at].best = checkpointed_.initial_end();
            const int64_t bottom = std::min(row.number + height_, down_.size);
            while (row.number < bottom) {
                const int64_t rows =
                    std::min(checkpointed_.sweeper.strip_rows(across_.size), bottom - row.number);
                checkpointed_.sweeper.sweep(row, rows, across_.size, &best);
                progress_.record_suboptimal_sweep(double(row.number) / double(down_.size));
            }
            if (bottom == down_.size) return;
            if (++at == segments_.size()) segments_.emplace_back();
            if (bottom >= last_changed && are_equal(row, segments_[at].top)) return;
            segments_[at].top = row;
        }
    }

    const Costs& costs_;
    const SequenceView down_, across_;
    const int64_t circle_length_;
    CheckpointedTraceback& checkpointed_;
    ProgressEstimator& progress_;
    int64_t height_;
    std::vector<Segment> segments_;
};

}  // namespace nwsw
