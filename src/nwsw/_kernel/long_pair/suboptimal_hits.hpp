// Suboptimal local alignments (Waterman and Eggert): each is the best one that aligns no pair of
// residues that an earlier one aligned.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns. To sweep is to fill the matrix row by row. The matrix is divided into
// segments of consecutive rows, and only each segment's top row and best end cell are kept.
// Forbidding the cells of a path changes no row above it. Below the path, once a segment's top row
// comes out unchanged, so does the rest of the matrix. Only the segments in between are swept
// again.
//
// A strip is the rows that one call of the SIMD kernel fills, and a segment is a whole number of
// strips. `costs` is the scoring scheme. `checkpointed` fills the matrix and traces paths back from
// saved rows; its `initial_end()` is the empty alignment, which any hit must beat.
#pragma once

#include <algorithm>

#include "long_pair/checkpointed_traceback.hpp"

namespace nwsw {

class SuboptimalHits {
  public:
    // `checkpointed.traceback` must have just finished the best alignment. `circle_length` is 0
    // unless the target is a circular sequence that is written out in several turns.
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
        // The segments' top rows get a quarter of the memory for saved rows, up to this limit.
        constexpr int64_t max_top_row_bytes = 16 << 20;
        const int64_t max_segments = std::max<int64_t>(
            std::min<int64_t>(checkpointed.row_memory / 4, max_top_row_bytes) / row_bytes, 1);
        const int64_t strip_rows = checkpointed.sweeper.max_strip_rows();
        const int64_t strip_count = (down.size + strip_rows - 1) / strip_rows;
        segment_rows_ = (strip_count + max_segments - 1) / max_segments * strip_rows;
        segments_.push_back({RowSweeper::origin(), checkpointed.initial_end()});
        // The best alignment was proved to follow some exact matches, whose rows were skipped. The
        // proof does not cover the later hits.
        checkpointed.skipped_regions.clear();
    }

    // Returns the next alignment, or one of score 0 if no more reach `lower_bound`.
    AlignmentResult next(Score lower_bound) {
        std::vector<Cell> aligned_cells;
        checkpointed_.traceback.add_paired_cells(aligned_cells);
        if (aligned_cells.empty()) return {};
        checkpointed_.sweeper.forbid(aligned_cells);
        // The cells are listed from the end of the alignment, so the last one is in the top row.
        update_segments(aligned_cells.back().row, aligned_cells.front().row);
        if (circle_length_) forbid_in_other_turns(aligned_cells);

        ScoredCell end = checkpointed_.initial_end();
        for (const Segment& segment : segments_) keep_better_end(costs_, end, segment.best);
        if (end.score <= 0 || end.score < lower_bound) return {};
        checkpointed_.traceback.begin(down_, across_, end);
        for (int64_t index = (end.cell.row - 1) / segment_rows_;
             !checkpointed_.traceback.reached_start(); --index)
            checkpointed_.trace_up_to(segments_[size_t(index)].top_row,
                                      checkpointed_.row_memory / 2);
        return checkpointed_.traceback.finish();
    }

  private:
    struct Segment {
        DpRow top_row;
        ScoredCell best;
    };

    static bool rows_are_equal(const DpRow& a, const DpRow& b) {
        // A cell's `best` is its best score, and its `down` is the score of a gap that leaves
        // downwards.
        const auto cells_are_equal = [](BoundaryCell x, BoundaryCell y) {
            return x.best == y.best && x.down == y.down;
        };
        return std::equal(a.cells.begin(), a.cells.end(), b.cells.begin(), b.cells.end(),
                          cells_are_equal);
    }

    // Each residue of a circular target appears once in every turn, so all its copies are
    // forbidden.
    void forbid_in_other_turns(const std::vector<Cell>& aligned_cells) {
        // The target lies along the rows if the matrix is transposed, and else along the columns.
        int64_t Cell::*const position = costs_.transposed ? &Cell::row : &Cell::column;
        const int64_t target_length = costs_.transposed ? down_.size : across_.size;
        for (int64_t shift = circle_length_ - target_length; shift < target_length;
             shift += circle_length_) {
            std::vector<Cell> copies;
            for (Cell cell : aligned_cells) {
                cell.*position += shift;
                if (shift && cell.*position >= 1 && cell.*position <= target_length)
                    copies.push_back(cell);
            }
            if (copies.empty()) continue;
            checkpointed_.sweeper.forbid(copies);
            update_segments(copies.back().row, copies.front().row);
        }
    }

    // Updates the segments after cells were forbidden in this range of rows. The first call sweeps
    // the whole matrix, and creates the segments.
    void update_segments(int64_t first_changed, int64_t last_changed) {
        size_t index = std::min(size_t((first_changed - 1) / segment_rows_), segments_.size() - 1);
        for (DpRow row = segments_[index].top_row;;) {
            ScoredCell& best = segments_[index].best = checkpointed_.initial_end();
            const int64_t bottom = std::min(row.number + segment_rows_, down_.size);
            while (row.number < bottom) {
                const int64_t rows =
                    std::min(checkpointed_.sweeper.strip_rows(across_.size), bottom - row.number);
                checkpointed_.sweeper.sweep(row, rows, across_.size, &best);
                progress_.record_suboptimal_sweep(double(row.number) / double(down_.size));
            }
            if (bottom == down_.size) return;
            if (++index == segments_.size()) segments_.emplace_back();
            if (bottom >= last_changed && rows_are_equal(row, segments_[index].top_row)) return;
            segments_[index].top_row = row;
        }
    }

    const Costs& costs_;
    const SequenceView down_, across_;
    const int64_t circle_length_;
    CheckpointedTraceback& checkpointed_;
    ProgressEstimator& progress_;
    int64_t segment_rows_;
    std::vector<Segment> segments_;
};

}  // namespace nwsw
