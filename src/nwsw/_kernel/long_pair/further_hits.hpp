// The local alignments after the best, each without the pairs of those before (Waterman and
// Eggert).
//
// The table is kept as segments, each with its top row and its best end. Forbidding a path changes
// no row above it. Below it, once a segment's top row comes out as it was, so does all the rest.
#pragma once

#include <algorithm>

#include "long_pair/descent.hpp"

namespace nwsw {

class FurtherHits {
  public:
    // The descent's walker has just finished the best alignment.
    FurtherHits(const Costs& costs, Text down, Text across, int64_t period, Descent& descent,
                Meter& meter)
        : costs_(costs),
          down_(down),
          across_(across),
          period_(period),
          descent_(descent),
          meter_(meter) {
        const int64_t row_bytes =
            (across.size + 1) * int64_t(sizeof(Edge)) + int64_t(sizeof(Segment));
        const int64_t most =
            std::max<int64_t>(std::min<int64_t>(descent.row_memory / 4, 16 << 20) / row_bytes, 1);
        const int64_t strip = descent.sweeper.most_rows();
        height_ = ((down.size + strip - 1) / strip + most - 1) / most * strip;
        segments_.push_back({Sweeper::origin(), descent.no_end()});
        descent.bridges.clear();
    }

    // Its score is 0 once there is none that reaches the floor.
    Result next(Score floor) {
        std::vector<Cell> used;
        descent_.walker.add_paired_cells(used);
        if (used.empty()) return {};
        descent_.sweeper.forbid(used);
        sweep_again(used.back().row, used.front().row);
        if (period_) forbid_in_other_laps(used);

        End end = descent_.no_end();
        for (const Segment& segment : segments_) keep_better(costs_, end, segment.best);
        if (end.score <= 0 || end.score < floor) return {};
        descent_.walker.begin(down_, across_, end);
        for (int64_t at = (end.cell.row - 1) / height_; !descent_.walker.arrived(); --at)
            descent_.trace_up_to(segments_[size_t(at)].top, descent_.row_memory / 2);
        return descent_.walker.finish();
    }

  private:
    struct Segment {
        Row top;
        End best;
    };

    static bool are_equal(const Row& a, const Row& b) {
        const auto same = [](Edge x, Edge y) { return x.best == y.best && x.down == y.down; };
        return std::equal(a.cells.begin(), a.cells.end(), b.cells.begin(), b.cells.end(), same);
    }

    // Each letter of a circle stands in every lap.
    void forbid_in_other_laps(const std::vector<Cell>& used) {
        int64_t Cell::*const position = costs_.transposed ? &Cell::row : &Cell::column;
        const int64_t size = costs_.transposed ? down_.size : across_.size;
        for (int64_t shift = period_ - size; shift < size; shift += period_) {
            std::vector<Cell> copies;
            for (Cell cell : used) {
                cell.*position += shift;
                if (shift && cell.*position >= 1 && cell.*position <= size) copies.push_back(cell);
            }
            if (copies.empty()) continue;
            descent_.sweeper.forbid(copies);
            sweep_again(copies.back().row, copies.front().row);
        }
    }

    void sweep_again(int64_t first_changed, int64_t last_changed) {
        size_t at = std::min(size_t((first_changed - 1) / height_), segments_.size() - 1);
        for (Row row = segments_[at].top;;) {
            End& best = segments_[at].best = descent_.no_end();
            const int64_t bottom = std::min(row.number + height_, down_.size);
            while (row.number < bottom) {
                const int64_t rows =
                    std::min(descent_.sweeper.strip_rows(across_.size), bottom - row.number);
                descent_.sweeper.sweep(row, rows, across_.size, &best);
                meter_.swept_for_hits(double(row.number) / double(down_.size));
            }
            if (bottom == down_.size) return;
            if (++at == segments_.size()) segments_.emplace_back();
            if (bottom >= last_changed && are_equal(row, segments_[at].top)) return;
            segments_[at].top = row;
        }
    }

    const Costs& costs_;
    const Text down_, across_;
    const int64_t period_;
    Descent& descent_;
    Meter& meter_;
    int64_t height_;
    std::vector<Segment> segments_;
};

}  // namespace nwsw
