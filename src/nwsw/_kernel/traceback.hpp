// The traceback: from an end cell, along the trace bits, to a run-length path.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

struct AlignmentResult {
    Score score = 0;
    int64_t query_from = 0, query_to = 0, target_from = 0, target_to = 0;
    int64_t length = 0, identities = 0, similarities = 0, gaps = 0, missing = 0;
    std::string cigar;
};

// In the place of a result that is proved too low to be kept.
inline AlignmentResult pruned_result() {
    AlignmentResult result;
    result.score = minus_infinity;
    return result;
}

// Can pause at any row and go on with other trace bits, so a long path is traced piece by piece.
class Traceback {
  public:
    explicit Traceback(const Costs& costs) : costs_(costs) {}

    void begin(SequenceView down, SequenceView across, ScoredCell end) {
        down_ = down;
        across_ = across;
        end_ = end;
        at_ = {end.cell, end.score, Move::pair};
        similarities_ = 0;
        runs_.clear();
    }

    // Walks until the start, or the corner's row or column. `bits(cell)` gives a cell's trace byte.
    template <class Bits>
    void walk(Cell corner, Bits bits) {
        while (is_beyond(corner)) {
            const Move move = move_into(bits(at_.cell));
            if (at_.leaving != Move::pair && move != at_.leaving)
                at_.value += opening_at(costs_, at_.cell.column);
            at_.leaving = move;
            if (move == Move::pair) {
                const auto [row, column] = at_.cell;
                const int64_t most =
                    std::min({row - corner.row, column - corner.column, max_diagonal_run});
                int64_t pairs = 1;
                while (pairs < most && (bits({row - pairs, column - pairs}) & pair_wins)) ++pairs;
                costs_.local ? take_pairs<true>(pairs) : take_pairs<false>(pairs);
            } else if (move == Move::down) {
                at_.value += costs_.down_gap[costs_.code[down_.bytes[--at_.cell.row]]];
                add({1, down_kind()});
            } else {
                at_.value += costs_.across_gap[costs_.code[across_.bytes[--at_.cell.column]]];
                add({1, across_kind()});
            }
        }
    }

    bool reached_start() const {
        return !at_.cell.row || !at_.cell.column ||
               (costs_.local && at_.leaving == Move::pair && !at_.value);
    }

    Cell cell() const { return at_.cell; }
    bool is_beyond(Cell corner) const {
        return at_.cell.row > corner.row && at_.cell.column > corner.column && !reached_start();
    }

    // Where the walk stands, and a score that the rest of the path reaches there.
    ScoredCell goal() const {
        return {at_.value + (costs_.opening < 0 ? costs_.opening : 0), at_.cell};
    }

    AlignmentResult finish();

    // After `finish`: appends the cells whose letters the path pairs.
    void add_paired_cells(std::vector<Cell>& cells) const;

  private:
    enum class Move { pair, down, across };

    struct Position {
        Cell cell;
        Score value;   // of the path up to the cell, less the opening of a gap that leaves it
        Move leaving;  // how the path goes on from the cell
    };

    struct Run {  // one word, so that it is made in a register
        int64_t length : 56;
        int64_t kind : 8;  // as in a CIGAR
    };

    static constexpr int64_t max_diagonal_run = 64;  // a bit each

    // Goes up the diagonal by `count` pairs, or until a local alignment starts.
    template <bool Local>
    void take_pairs(int64_t count);

    // The tie rule: a pair before a gap, and out of a gap as soon as possible.
    Move move_into(uint8_t bits) const {
        const Move leaving = at_.leaving;
        const Move best = bits & pair_wins   ? Move::pair
                          : bits & down_wins ? Move::down
                                             : Move::across;
        if (leaving == Move::pair || is_linear_) return best;
        if (!(bits & (leaving == Move::down ? down_opens : across_opens))) return leaving;
        if (best != leaving) return best;
        // Only an opening of zero or less gets here: the gap opens from the better of the other
        // two.
        return bits & pair_runner_up   ? Move::pair
               : leaving == Move::down ? Move::across
                                       : Move::down;
    }

    char down_kind() const { return costs_.transposed ? 'D' : 'I'; }
    char across_kind() const { return costs_.transposed ? 'I' : 'D'; }

    void add(Run run) {
        if (!run.length) return;
        if (!runs_.empty() && runs_.back().kind == run.kind)
            runs_.back().length += run.length;
        else
            runs_.push_back(run);
    }

    void drop_overhang();
    void mark_missing();

    const Costs& costs_;
    const bool is_linear_ = !costs_.opening && !costs_.gap_profile.size;
    SequenceView down_{}, across_{};
    ScoredCell end_{};
    Position at_{};
    int64_t similarities_ = 0;
    std::vector<Run> runs_;  // last first
    std::vector<char> cigar_;
};

}  // namespace nwsw
