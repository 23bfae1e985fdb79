// Moves a row down one pair's table, a strip at a time, in the narrowest lanes that are safe.
#pragma once

#include <deque>
#include <vector>

#include "long_pair/band.hpp"
#include "long_pair/crew.hpp"
#include "meter.hpp"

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

class Sweeper {
  public:
    Sweeper(const Costs& costs, Text down, Text across, Worker& worker);

    // The first cell of row 0. `sweep` fills in as much more of it as it needs.
    static Row origin() { return {0, 0, {{0, 0}}}; }

    // Moves `row` down by `rows`, as far right as `last_column`.
    // With `best`, it keeps there the best end that it passes.
    void sweep(Row& row, int64_t rows, int64_t last_column, End* best) {
        run(row, rows, last_column, best, nullptr);
    }
    StripTrace sweep_and_trace(Row& row, int64_t rows, int64_t last_column, End* best);

    // The rows at a time that cover a band this wide fastest: a strip, or one for each thread.
    int64_t strip_rows(int64_t width) const;
    int64_t most_rows() const { return most_rows_; }
    int64_t lanes() const { return lanes_; }
    BestCase best_case() const { return best_case_; }

    size_t letters_across() const { return alphabet_.size(); }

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
        End best;
        double pace = 1;  // of its thread, as a share of the fastest one's
        alignas(64) int64_t done;
        double seconds, seconds_waited;
    };

    int64_t share_height(size_t at) const;
    void run_shares(size_t count);
    void adjust_paces(size_t count);
    void choose_lanes(Score steepest, Score largest);
    void extend(Row& row, int64_t last_column) const;
    void run(Row& row, int64_t rows, int64_t last_column, End* best, uint8_t* trace);
    void keep_ends(const Row& row, End& best) const;
    void find_forbidden(Cell corner, int64_t rows, std::vector<Cell>& cells) const;

    const Costs& costs_;
    const Text down_;
    Worker& worker_;
    std::vector<uint8_t> across_, alphabet_;
    std::vector<Cell> forbidden_;  // by row
    std::deque<Share> shares_;     // Their strips point into them.
    std::optional<Crew> crew_;
    std::vector<int32_t> place_;
    BestCase best_case_;
    void (*kernel_)(const Costs&, const Strip&) = nullptr;
    int64_t lanes_ = 0, most_rows_ = 0;
};

}  // namespace nwsw
