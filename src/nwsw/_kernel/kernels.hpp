// What the drivers and the vector kernels share: plain structs, and a table of functions per build.
//
// The kernels see a table with one sequence running `down` and the other `across`. Either may be
// the query; `Costs::transposed` says which, so that ties fall the same way in both cases.
//
// This header is compiled once per instruction set, so its functions are all `static`: the linker
// must never be able to hand one build's code to another.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace nwsw {

using Score = int64_t;
constexpr Score minus_infinity = -(Score{1} << 61);

// The lane kernels look scores up by byte shuffles. Their last code pads the shorter sequences.
constexpr int shuffle_size = 32;
constexpr uint8_t padding = shuffle_size - 1;
// Where letters are only compared, there may be more of them, and two other codes pad.
constexpr uint8_t compared_padding = 126;

struct FreeEnds {
    bool down_start, down_end, across_start, across_end;
};

enum PairFlag : uint8_t { identical = 1, similar = 2, missing = 4 };

// Openings by the column that a gap leaves. With any, the target must run across.
struct GapProfile {
    const Score* openings;
    int64_t size;
    Score default_opening;  // in the columns from `size` on
    Score max_magnitude;    // in magnitude
};

struct Costs {
    const uint8_t* code;        // of each ASCII letter
    int alphabet_size;          // the number of codes
    const Score* substitution;  // [down code * letters + across code]
    const int8_t*
        shuffle_tables;     // [down code * shuffle_size + across code], where lanes can be used
    const Score* down_gap;  // the cost of each letter against a gap ...
    const Score* across_gap;
    Score opening;  // ... and what a gap's first letter costs on top; may be negative
    Score min_substitution,
        max_substitution;  // the range of `substitution`, widened to hold -1 and 0
    bool local;
    bool transposed;  // the query runs across
    FreeEnds free_ends;
    const uint8_t* pair_flags = nullptr;  // laid out as `substitution` is
    bool has_missing = false;
    GapProfile gap_profile = {};  // `opening` is the least of these, which suits any bound
};

static inline Score opening_at(const Costs& costs, int64_t column) {
    return column < costs.gap_profile.size ? costs.gap_profile.openings[column]
                                           : costs.gap_profile.default_opening;
}

struct SequenceView {
    const uint8_t* bytes;
    int64_t size;
};

struct Cell {
    int64_t row, column;
};

struct ScoredCell {
    Score score;
    Cell cell;
};

// The tie rule for where an alignment ends.
static inline bool is_better_end(const Costs& costs, const ScoredCell& a, const ScoredCell& b) {
    if (a.score != b.score) return a.score > b.score;
    const int64_t rows = a.cell.row - b.cell.row, columns = a.cell.column - b.cell.column;
    const int64_t in_query = costs.transposed ? columns : rows;
    const int64_t in_target = costs.transposed ? rows : columns;
    if (costs.local) return (in_query ? in_query : in_target) < 0;
    return (in_target ? in_target : in_query) > 0;
}

static inline void keep_better_end(const Costs& costs, ScoredCell& best, const ScoredCell& other) {
    if (is_better_end(costs, other, best)) best = other;
}

// What a kernel records about a cell, in one byte, for the traceback.
enum TraceBit : uint8_t {
    pair_wins = 1,       // ending in a pair is at least as good as ending in either gap
    down_wins = 2,       // of the two gaps, the one that runs down is preferred
    down_opens = 4,      // the best gap that leaves this cell downwards opens here
    across_opens = 8,    // the same, across
    pair_runner_up = 16  // ending in a pair is as good as one gap; read only if opening < 0
};

// Up to one pair per lane. The cells on diagonals (column - row) outside the band are skipped.
struct LaneGroup {
    int size;
    const SequenceView* down;  // in a group that shares its down sequence, only down[0] is read
    const SequenceView* across;
    bool shares_down;
    uint32_t down_code_mask;  // a bit for each code in the shared sequence
    bool tiled;               // global: keep the tiles' borders, instead of a trace
    int64_t rows, columns;    // of the longest sequences
    int64_t lowest_diagonal, highest_diagonal;
    Score match, mismatch;  // the scores in a group that shares nothing
    uint8_t* trace;         // null for scores alone
    void* scratch;
    ScoredCell* ends;  // out, one per pair
};

static inline int64_t band_height(const LaneGroup& group) {
    const int64_t diagonals = group.highest_diagonal - group.lowest_diagonal + 1;
    return diagonals < group.rows ? diagonals : group.rows;
}

// Where a cell's trace bytes lie, counted in vectors. The band's columns follow without a gap.
static inline int64_t trace_index(int64_t band_height, Cell cell) {
    return (cell.column - 1) * band_height + cell.row - 1;
}

// One cell of the row between two strips.
struct BoundaryCell {
    Score best;
    Score down;  // the best gap leaving downwards, with its opening paid
};

// Some rows of one pair's table, over a range of columns. Cells count from edge[0].
struct Strip {
    const uint8_t* down;  // codes, one per row
    int rows;
    const uint8_t* across;  // codes, one per column after the first
    int64_t first_column, columns;
    const uint8_t* alphabet;  // the codes that occur across
    int alphabet_size;
    BoundaryCell*
        edge;        // columns + 1 cells: the row above on the way in, the last row on the way out
    bool free_left;  // an alignment may begin anywhere in the first column
    const Cell* forbidden;  // sorted by column, and ended by a column of -1
    uint8_t* trace;         // [column][vector][lane], or null
    Score* last_column;     // out, one per row, or null
    ScoredCell* best;       // local: the best end so far, updated in place; or null
    void* scratch;
    const bool* stop;  // set by another thread
    // Strips on several threads share `edge`. Each counts the cells of it that it has finished.
    const int64_t* done_above;  // or null
    int64_t* done;
    double* seconds_waited;
};

// Lets other threads run, and returns the seconds that this took.
double yield_thread();

// A strip's values are moved back towards zero after this many columns.
constexpr int rebase_period = 32;

// The lane kernels lay out letters this many at a time.
constexpr int column_block = 8;

static inline int64_t round_up_to_block(int64_t length) {
    return (length + column_block - 1) & -column_block;
}

constexpr int64_t tile_rows = 96, tile_columns = 48;

// What a lane kernel needs. With tiles, that is each one's top and left border.
static inline int64_t scratch_vectors(const LaneGroup& group, bool traced) {
    const int64_t columns = round_up_to_block(group.columns + 1),
                  rows = round_up_to_block(group.rows + 1);
    const int64_t borders = group.tiled && traced ? rows / tile_rows + 2 : 1;
    const int64_t border = 2 * (columns + (columns / tile_columns + 1) * tile_rows);
    return 2 * columns + 3 * rows + (group.tiled ? borders * border : 0);
}

// What `byte_scores` adds to each value, to keep it above zero. If it is not local, a cell is
// worth at least a gap from the first column.
static inline Score byte_bias(const Costs& costs, int64_t columns) {
    const Score extend = costs.down_gap[0], gap = costs.opening + 2 * extend;
    return (gap > -costs.min_substitution ? gap : -costs.min_substitution) +
           (costs.local ? 0 : costs.opening + round_up_to_block(columns) * extend);
}

// A stretch of text for `edit_lanes`, which runs this many vectors of patterns side by side.
constexpr int edit_vectors = 2;

struct EditScanBlock {
    SequenceView text;
    const uint8_t* code;
    int64_t words;  // of each pattern
    const void*
        mismatch_masks;  // [code][word][vector]: the rows that pair with this letter at a cost
    void* state;  // [vector] distances, [vector] their least in this stretch, [word][vector][plus,
                  // minus]
};

struct SimdBuild {
    const char* name;
    int vector_bytes;
    void (*byte_scores)(const Costs&,
                        const LaneGroup&);  // minus infinity for a score beyond 8 bits
    void (*local_lanes)(const Costs&, const LaneGroup&);
    void (*global_lanes)(const Costs&, const LaneGroup&);
    void (*global_tile)(const Costs&, const LaneGroup&, Cell corner, Cell last, uint8_t* trace);
    void (*strip[3])(const Costs&, const Strip&);  // in 16, 32 and 64 bits
    void (*edit_lanes[2])(const EditScanBlock&);  // in one word of 32 bits, and in any number of 64
};

}  // namespace nwsw
