// The traceback: from an end cell, along the trace bits, to a run-length path.
#pragma once

#include <string>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

struct Result {
    Score score = 0;
    int64_t query_from = 0, query_to = 0, target_from = 0, target_to = 0;
    int64_t length = 0, identities = 0, similarities = 0, gaps = 0;
    std::string cigar;
};

// Can pause at any row and go on with other trace bits, so a long path is traced piece by piece.
class Walker {
  public:
    explicit Walker(const Costs& costs) : costs_(costs) {}

    void begin(Text down, Text across, End end) {
        down_ = down;
        across_ = across;
        end_ = end;
        at_ = {end.cell, end.score, Move::pair};
        similarities_ = 0;
        runs_.clear();
    }

    // Walks until the start or row `top`. `bits(cell)` gives a cell's trace byte.
    template <class Bits>
    void walk(int64_t top, Bits bits) {
        const Costs costs = costs_;
        Position at = at_;
        Run run = {0, 0};
        int64_t similarities = 0;
        while (at.cell.row > top && !is_start(costs, at)) {
            const Move move = move_into(bits(at.cell), at.leaving, costs.opening);
            if (at.leaving != Move::pair && move != at.leaving) at.value += costs.opening;
            at.leaving = move;
            char kind;
            if (move == Move::pair) {
                const int a = costs.code[down_.bytes[--at.cell.row]],
                          b = costs.code[across_.bytes[--at.cell.column]];
                const Score score = costs.pair[a * costs.letters + b];
                at.value -= score;
                similarities += (a == b) | (score > 0);
                kind = a == b ? '=' : 'X';
            } else if (move == Move::down) {
                at.value += costs.down_gap[costs.code[down_.bytes[--at.cell.row]]];
                kind = down_kind();
            } else {
                at.value += costs.across_gap[costs.code[across_.bytes[--at.cell.column]]];
                kind = across_kind();
            }
            if (kind != run.kind) {
                add(run);
                run = {0, kind};
            }
            ++run.length;
        }
        add(run);
        similarities_ += similarities;
        at_ = at;
    }

    bool arrived() const { return is_start(costs_, at_); }

    // Where the walk stands, and a score that the rest of the path reaches there.
    End goal() const { return {at_.value + (costs_.opening < 0 ? costs_.opening : 0), at_.cell}; }

    Result finish();

    // After `finish`: appends the cells whose letters the path pairs.
    void add_paired_cells(std::vector<Cell>& cells) const;

  private:
    enum class Move { pair, down, across };

    struct Position {
        Cell cell;
        Score value;   // of the path up to the cell, less the opening of a gap that leaves it
        Move leaving;  // how the path goes on from the cell
    };

    struct Run {
        int64_t length;
        char kind;  // as in a CIGAR
    };

    static bool is_start(const Costs& costs, const Position& at) {
        return !at.cell.row || !at.cell.column ||
               (costs.local && at.leaving == Move::pair && !at.value);
    }

    // The tie rule: a pair before a gap, and out of a gap as soon as possible.
    static Move move_into(uint8_t bits, Move leaving, Score opening) {
        if (leaving == Move::pair && (bits & pair_wins)) return Move::pair;
        const Move best = bits & pair_wins   ? Move::pair
                          : bits & down_wins ? Move::down
                                             : Move::across;
        if (leaving == Move::pair || opening == 0) return best;
        if (!(bits & (leaving == Move::down ? down_opens : across_opens))) return leaving;
        if (best != leaving) return best;
        // Only a negative opening gets here: the gap opens from the better of the other two.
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

    const Costs& costs_;
    Text down_{}, across_{};
    End end_{};
    Position at_{};
    int64_t similarities_ = 0;
    std::vector<Run> runs_;  // last first
    std::vector<char> cigar_;
};

}  // namespace nwsw
