// Sweeps down one pair's table along a course, and traces back through the rows that it saved.
//
// The path is traced from one saved row to the one before. Each piece has a known end and score,
// so its band is far narrower; one that is still too large saves rows of its own. Unlike
// Hirschberg's split, this reads the same trace bits as a full table, so ties fall alike.
#pragma once

#include "long_pair/checkpoints.hpp"
#include "long_pair/sweeper.hpp"
#include "walker.hpp"

namespace nwsw {

class Descent {
  public:
    Descent(const Costs& costs, Text down, Text across, Worker& worker);

    // The best end on the course. `meter` is told of the work.
    End best_end(Course& course, bool is_guess, Checkpoints* saved, Meter& meter);

    bool fits_one_pass() const { return can_trace(corner_.row, corner_.column); }
    End trace_in_one_pass();

    // After `walker.begin`: walks up to the start, or to the first of these rows.
    void trace_between(Checkpoints& saved, int64_t memory);
    void trace_up_to(Row row, int64_t memory);

    End no_end() const { return {costs_.local ? 0 : minus_infinity, {0, 0}}; }

    Sweeper sweeper;
    Walker walker;
    std::vector<Stretch> bridges;  // are crossed without a sweep, and nothing beside them is kept
    const int64_t row_memory;

  private:
    bool can_trace(int64_t rows, int64_t columns) const;
    const Stretch* next_bridge(int64_t row) const;
    bool cross(Row& row, const Stretch& bridge, int64_t last_row) const;
    void descend(Row row, Course& course, Cell goal, End* best, Checkpoints* saved, Meter* meter,
                 bool is_guess);

    const Costs& costs_;
    const Text down_, across_;
    const Cell corner_;
    const int64_t trace_memory_;
};

}  // namespace nwsw
