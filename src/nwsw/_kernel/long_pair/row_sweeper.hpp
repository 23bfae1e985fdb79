// Moves a row down one pair's table, a strip at a time, in the narrowest lanes that are safe.
#pragma once

#include <deque>
#include <vector>

#include "long_pair/exact_band.hpp"
#include "long_pair/thread_pool.hpp"
#include "progress.hpp"

namespace nwsw {

// The trace bytes of one strip, by cell of the whole table.
struct StripTrace {
    const uint8_t* bytes;
    Cell origin;
    int64_t column_size;
    const int32_t* place;  // of each row within its column

    uint8_t operator()(Cell cell) const {
        return bytes[(cell.column - origin.column) * column_size +
                     place[cell.row - origin.row - 1]];
    }
};

class RowSweeper {
  public:
    RowSweeper(const Costs& costs, SequenceView down, SequenceView across, Worker& worker);

    // The first cell of row 0. `sweep` fills in as much more of it as it needs.
    static DpRow origin() { return {0, 0, {{0, 0}}}; }

    // Moves `row` down by `rows`, as far right as `last_column`.
    // With `best`, it keeps there the best end that it passes.
    void sweep(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best) {
        run(row, rows, last_column, best, nullptr);
    }
    StripTrace sweep_and_trace(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best);

    // The rows at a time that cover a band this wide fastest: a strip, or one for each thread.
    int64_t strip_rows(int64_t width) const;
    int64_t max_strip_rows() const { return max_strip_rows_; }
    int64_t lanes() const { return lanes_; }
    ScoreLimits score_limits() const { return score_limits_; }

    size_t across_alphabet_size() const { return alphabet_.size(); }

    // These cells, which are in order from the last row up, may no longer pair their letters.
    void forbid(const std::vector<Cell>& cells);

  private:
    // One thread's strip of a sweep.
    struct Share {
        Cell corner;
        Strip strip;
        std::vector<uint8_t> letters;
        std::vector<Cell> forbidden;
        std::vector<Score> last_column;
        Buffer scratch;
        ScoredCell best;
        double pace = 1;  // of its thread, as a share of the fastest one's
        alignas(64) int64_t done;
        double seconds, seconds_waited;
    };

    int64_t share_height(size_t at) const;
    void run_shares(size_t count);
    void adjust_paces(size_t count);
    void choose_lanes(Score steepest, Score largest);
    void extend(DpRow& row, int64_t last_column) const;
    void run(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best, uint8_t* trace);
    void keep_ends(const DpRow& row, ScoredCell& best) const;
    void find_forbidden(Cell corner, int64_t rows, std::vector<Cell>& cells) const;

    const Costs& costs_;
    const SequenceView down_;
    Worker& worker_;
    std::vector<uint8_t> across_, alphabet_;
    std::vector<Cell> forbidden_;  // by row
    std::deque<Share> shares_;     // Their strips point into them.
    std::optional<ThreadPool> thread_pool_;
    std::vector<int32_t> place_;
    ScoreLimits score_limits_;
    void (*kernel_)(const Costs&, const Strip&) = nullptr;
    int64_t lanes_ = 0, max_strip_rows_ = 0;
};

}  // namespace nwsw
