// Fills ("sweeps") rows of the dynamic programming matrix of two long sequences.
//
// `down` is the sequence along the rows, and `across` the one along the columns. A strip is the
// consecutive rows that one call of the striped (Farrar) SIMD kernel fills. A lane is the place of
// one score in a SIMD vector. A trace byte records the move into a cell.
#pragma once

#include <deque>
#include <vector>

#include "long_pair/exact_band.hpp"
#include "long_pair/thread_pool.hpp"
#include "progress.hpp"

namespace nwsw {

// The trace bytes of one strip, looked up by a cell of the whole matrix.
struct StripTrace {
    const uint8_t* bytes;
    Cell origin;
    int64_t column_size;
    const int32_t* row_offsets;  // where each row lies within a column's striped bytes

    uint8_t operator()(Cell cell) const {
        return bytes[(cell.column - origin.column) * column_size +
                     row_offsets[cell.row - origin.row - 1]];
    }
};

class RowSweeper {
  public:
    RowSweeper(const Costs& costs, SequenceView down, SequenceView across, Worker& worker);

    // The first cell of row 0. `sweep` fills in as much more of it as it needs.
    static DpRow origin() { return {0, 0, {{0, 0}}}; }

    // Replaces `row` by the row `rows` further down, computed as far right as `last_column`. Unless
    // `best` is null, it is updated with the best alignment end in those rows.
    void sweep(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best) {
        run(row, rows, last_column, best, nullptr);
    }
    // Sweeps a single strip and returns its trace bytes, which are valid until the next call.
    StripTrace sweep_and_trace(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best);

    // Returns how many rows to sweep at a time in a band of this width: one strip for each thread.
    int64_t strip_rows(int64_t width) const;
    int64_t max_strip_rows() const { return max_strip_rows_; }
    int64_t lanes() const { return lanes_; }
    ScoreLimits score_limits() const { return score_limits_; }

    size_t across_alphabet_size() const { return alphabet_.size(); }

    // Forbids aligning the two residues of each cell. The cells must be in descending row order.
    void forbid(const std::vector<Cell>& cells);

  private:
    // One thread's strip of a sweep, with the buffers that the kernel uses for it.
    struct StripTask {
        Cell corner;  // the top left cell
        Strip strip;
        std::vector<uint8_t> down_codes;
        std::vector<Cell> forbidden;
        std::vector<Score> last_column;
        Buffer scratch;
        ScoredCell best;
        double relative_speed = 1;  // its thread's speed, as a fraction of the fastest's
        alignas(64) int64_t done;   // cells finished; polled by the next strip's thread
        double seconds, seconds_waited;
    };

    int64_t task_rows(size_t index) const;
    int64_t rows_of_tasks(int64_t count) const;
    int64_t useful_threads(int64_t rows, int64_t width) const;
    void run_tasks(size_t count);
    void update_relative_speeds(size_t count);
    void choose_lanes(Score max_step, Score max_magnitude);
    void extend(DpRow& row, int64_t last_column) const;
    void run(DpRow& row, int64_t rows, int64_t last_column, ScoredCell* best, uint8_t* trace);
    void record_global_ends(const DpRow& row, ScoredCell& best) const;
    void find_forbidden(Cell corner, int64_t rows, std::vector<Cell>& cells) const;

    const Costs& costs_;
    const SequenceView down_;
    Worker& worker_;
    std::vector<uint8_t> across_, alphabet_;  // the letter codes of `across`, and the distinct ones
    std::vector<Cell> forbidden_;             // sorted by row
    std::deque<StripTask> tasks_;  // a deque, because pointers into its elements must stay valid
    std::optional<ThreadPool> thread_pool_;
    std::vector<int32_t> row_offsets_;
    ScoreLimits score_limits_;
    void (*kernel_)(const Costs&, const Strip&) = nullptr;
    int64_t lanes_ = 0, max_strip_rows_ = 0;
};

}  // namespace nwsw
