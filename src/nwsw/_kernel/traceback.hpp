// The traceback: follows the trace bits of a dynamic programming matrix from an alignment's end
// cell back to its start, and builds the CIGAR string and the column counts.
//
// `down` is the sequence along the rows of the matrix and `across` the one along its columns.
// `Costs` is the scoring scheme, and its `transposed` says that the query is across. A pair is two
// aligned residues, whether they match or not. A move down puts a residue of `down` against a gap,
// and a move across does so for `across`. The trace bits, which record the best move into each
// cell, are defined by `TraceBit` in kernels.hpp.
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

// Returns the placeholder for an alignment that is proved to score too low to be kept.
inline AlignmentResult pruned_result() {
    AlignmentResult result;
    result.score = minus_infinity;
    return result;
}

// A traceback can pause at any row and resume with other trace bits, so that a long path can be
// traced one section of the matrix at a time.
class Traceback {
  public:
    explicit Traceback(const Costs& costs) : costs_(costs) {}

    void begin(SequenceView down, SequenceView across, ScoredCell end) {
        down_ = down;
        across_ = across;
        end_ = end;
        position_ = {end.cell, end.score, Move::pair};
        similarities_ = 0;
        runs_.clear();
    }

    // Follows the path back to its start, or to the row or column of `corner`, the top left cell of
    // the section. `bits(cell)` returns a cell's trace byte.
    template <class Bits>
    void walk(Cell corner, Bits bits) {
        while (is_beyond(corner)) {
            const Move move = move_into(bits(position_.cell));
            if (position_.leaving != Move::pair && move != position_.leaving)
                position_.value += opening_at(costs_, position_.cell.column);
            position_.leaving = move;
            const auto [row, column] = position_.cell;
            if (move == Move::pair) {
                const int64_t max_pairs =
                    std::min({row - corner.row, column - corner.column, max_diagonal_run});
                int64_t pairs = 1;
                while (pairs < max_pairs && (bits({row - pairs, column - pairs}) & pair_wins))
                    ++pairs;
                if (costs_.local)
                    take_pairs<true>(pairs);
                else
                    take_pairs<false>(pairs);
            } else if (move == Move::down) {
                int64_t length = 1;
                while (length < row - corner.row && gap_goes_on(bits({row - length, column}), move))
                    ++length;
                position_.value += extension_penalty(costs_.down_gap, down_.bytes + row, length);
                position_.cell.row -= length;
                add_run({length, down_operation()});
            } else {
                int64_t length = 1;
                while (length < column - corner.column &&
                       gap_goes_on(bits({row, column - length}), move))
                    ++length;
                position_.value +=
                    extension_penalty(costs_.across_gap, across_.bytes + column, length);
                position_.cell.column -= length;
                add_run({length, across_operation()});
            }
        }
    }

    bool reached_start() const {
        return !position_.cell.row || !position_.cell.column ||
               (costs_.local && position_.leaving == Move::pair && !position_.value);
    }

    Cell cell() const { return position_.cell; }
    // Returns whether the path still has steps to trace below and right of `corner`.
    bool is_beyond(Cell corner) const {
        return position_.cell.row > corner.row && position_.cell.column > corner.column &&
               !reached_start();
    }

    // Returns the current cell, and a score that the untraced part of the path reaches there.
    ScoredCell goal() const {
        return {position_.value + (costs_.opening < 0 ? costs_.opening : 0), position_.cell};
    }

    // Adds the leading end gaps that are not free, and returns the completed alignment.
    AlignmentResult finish();

    // After `finish`, appends the cells of the match and mismatch columns, last first.
    void add_paired_cells(std::vector<Cell>& cells) const;

  private:
    enum class Move { pair, down, across };

    struct Position {
        Cell cell;
        // The path's score up to the cell, minus the opening penalty of a gap that leaves it.
        Score value;
        Move leaving;  // how the path goes on from the cell
    };

    struct Run {  // A CIGAR operation, packed into 64 bits so that it is built in a register.
        int64_t length : 56;
        int64_t operation : 8;  // '=', 'X', 'I', 'D' or `missing_data`
    };

    // The CIGAR operation for a column with missing data, which is neither match nor mismatch.
    static constexpr char missing_data = 'M';
    static constexpr int64_t max_diagonal_run = 64;  // `take_pairs` uses a bit for each pair

    // Goes up the diagonal by `count` pairs, or until a local alignment starts.
    template <bool Local>
    void take_pairs(int64_t count);

    static Move best_move(uint8_t bits) {
        if (bits & pair_wins) return Move::pair;
        return bits & down_wins ? Move::down : Move::across;
    }

    // Returns whether the gap that leaves a cell with these bits was opened before that cell.
    bool gap_goes_on(uint8_t bits, Move gap) const {
        return !has_linear_gaps_ && !(bits & (gap == Move::down ? down_opens : across_opens));
    }

    // Returns the extension penalties of the `length` residues before `end`.
    Score extension_penalty(const Score* penalties, const uint8_t* end, int64_t length) const {
        Score total = 0;
        for (int64_t back = 1; back <= length; ++back) total += penalties[costs_.code[end[-back]]];
        return total;
    }

    // Returns the move by which the path enters the current cell. Ties prefer a pair to a gap, and
    // leave a gap as soon as possible.
    Move move_into(uint8_t bits) const {
        const Move leaving = position_.leaving;
        const Move best = best_move(bits);
        if (leaving == Move::pair || has_linear_gaps_) return best;
        if (gap_goes_on(bits, leaving)) return leaving;
        if (best != leaving) return best;
        // Only an opening penalty of zero or less gets here. The gap then opens from the better of
        // the other two moves.
        if (bits & pair_runner_up) return Move::pair;
        return leaving == Move::down ? Move::across : Move::down;
    }

    // The CIGAR operations of a move down and of a move across.
    char down_operation() const { return costs_.transposed ? 'D' : 'I'; }
    char across_operation() const { return costs_.transposed ? 'I' : 'D'; }

    void add_run(Run run) {
        if (!run.length) return;
        if (!runs_.empty() && runs_.back().operation == run.operation)
            runs_.back().length += run.length;
        else
            runs_.push_back(run);
    }

    void drop_overhang();
    void mark_missing();

    const Costs& costs_;
    const bool has_linear_gaps_ = !costs_.opening && !costs_.gap_profile.size;
    SequenceView down_{}, across_{};
    ScoredCell end_{};
    Position position_{};
    int64_t similarities_ = 0;
    std::vector<Run> runs_;  // from the alignment's end to its start
    std::vector<char> cigar_;
};

}  // namespace nwsw
