// The interface between the SIMD kernels (simd/) and the code that calls them: plain structs, and a
// table of functions for each SIMD build (the kernels compiled for one instruction set).
//
// A kernel fills a dynamic-programming (DP) matrix. The `down` sequence runs along its rows and the
// `across` sequence along its columns. Either may be the query; `Costs::transposed` says which, so
// that ties are broken the same way in both cases. Residues are looked up by letter code, a small
// integer. A gap costs the opening penalty once, plus an extension penalty for each residue.
//
// This header is compiled once per instruction set, so its functions are all `static`: the linker
// must never be able to hand one build's code to another.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace nwsw {

using Score = int64_t;
constexpr Score minus_infinity = -(Score{1} << 61);

// The lane kernels align one pair per SIMD lane, and look up substitution scores by byte shuffles
// in tables of this size. The last code pads the shorter sequences.
constexpr int shuffle_size = 32;
constexpr uint8_t padding = shuffle_size - 1;
// Kernels that only compare codes for equality allow a larger alphabet. They pad the across
// sequences with this code, and the down sequences with the next.
constexpr uint8_t compared_padding = 126;

// The sequence ends that may be left unaligned without a penalty.
struct FreeEnds {
    bool down_start, down_end, across_start, across_end;
};

// How an alignment column of two residues counts in an alignment's statistics. Missing means
// missing data.
enum PairFlag : uint8_t { identical = 1, similar = 2, missing = 4 };

// Position-specific gap opening penalties, indexed by the DP column at which the gap starts. With
// such a gap profile, the target must be the across sequence.
struct GapProfile {
    const Score* openings;
    int64_t size;
    Score default_opening;  // in the columns from `size` on
    Score max_magnitude;    // the largest absolute value of any opening penalty
};

// For a local alignment by the striped kernel, with an entry for each DP column, or both null.
struct LocalColumns {
    const Score* start_scores;  // what an alignment that starts here begins with; never decreasing
    Score* end_scores;          // raised to the best score of an alignment that ends here
};

// A scoring scheme as the kernels read it. Substitution scores are added, and gap penalties
// subtracted. `Scheme` (scheme.hpp) owns the tables.
struct Costs {
    const uint8_t* code;        // the letter code of each ASCII character
    int alphabet_size;          // the number of codes
    const Score* substitution;  // [down code * alphabet_size + across code]
    // Indexed by [down code * shuffle_size + across code]. Filled if `Scheme::supports_shuffles`.
    const int8_t* shuffle_tables;
    const Score* down_gap;  // the gap extension penalty of each code
    const Score* across_gap;
    Score opening;  // the gap opening penalty, on top of the extensions; may be negative
    // The range of `substitution`, widened to include -1 and 0.
    Score min_substitution, max_substitution;
    bool local;
    bool transposed;  // the query runs across
    FreeEnds free_ends;
    const uint8_t* pair_flags = nullptr;  // a `PairFlag` set for each `substitution` entry
    bool has_missing = false;
    // With a profile, `opening` is its minimum, so that upper bounds on scores stay valid.
    GapProfile gap_profile = {};
    LocalColumns local_columns = {};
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

// Whether `a` is a better end for the alignment than `b`. Among equal scores, a local alignment
// ends as early as possible in the query, then in the target. A global or semi-global one ends as
// late as possible in the target, then in the query.
static inline bool is_better_end(const Costs& costs, const ScoredCell& a, const ScoredCell& b) {
    if (a.score != b.score) return a.score > b.score;
    const int64_t rows = a.cell.row - b.cell.row, columns = a.cell.column - b.cell.column;
    const int64_t in_query = costs.transposed ? columns : rows;
    const int64_t in_target = costs.transposed ? rows : columns;
    if (costs.local) return (in_query ? in_query : in_target) < 0;
    return (in_target ? in_target : in_query) > 0;
}

static inline void keep_better_end(const Costs& costs, ScoredCell& best,
                                   const ScoredCell& new_end) {
    if (is_better_end(costs, new_end, best)) best = new_end;
}

// What a kernel records about a cell, in one byte, for the traceback. The lane kernels write only
// the top four bits, which `trace_bits` (simd/lane_sequences.hpp) shifts in from above.
enum TraceBit : uint8_t {
    pair_runner_up = 8,  // a match or mismatch beats or ties one gap; only if opening < 0
    pair_wins = 16,      // a match or mismatch here scores at least as much as either gap
    down_wins = 32,      // of the two gaps, the one that runs down is preferred
    down_opens = 64,     // the best gap that leaves this cell downwards opens here
    across_opens = 128   // the same, across
};

// The input of a lane kernel: up to one pair of sequences per SIMD lane. Cells whose diagonal
// (column - row) is outside the band are skipped.
struct LaneGroup {
    int size;                  // the number of sequence pairs
    const SequenceView* down;  // in a group that shares its down sequence, only down[0] is read
    const SequenceView* across;
    bool shares_down;
    uint32_t down_code_mask;  // a bit for each code in the shared sequence
    bool tiled;               // global: store the tiles' borders instead of trace bits
    int64_t rows, columns;    // of the longest sequences
    int64_t lowest_diagonal, highest_diagonal;
    Score match, mismatch;  // the substitution scores, unless `shares_down` is set
    uint8_t* trace;         // null for scores alone
    void* scratch;
    ScoredCell* ends;  // out, one per pair
};

static inline int64_t band_height(const LaneGroup& group) {
    const int64_t diagonals = group.highest_diagonal - group.lowest_diagonal + 1;
    return diagonals < group.rows ? diagonals : group.rows;
}

// The offset of a cell's trace bytes, in vectors. The band is stored column by column, unpadded.
static inline int64_t trace_index(int64_t band_height, Cell cell) {
    return (cell.column - 1) * band_height + cell.row - 1;
}

// One cell of the DP row between two strips. A strip is a run of consecutive rows that one kernel
// call fills.
struct BoundaryCell {
    Score best;
    Score down;  // the best gap leaving downwards, with its opening paid
};

// The input of the striped kernel (simd/strip.hpp): consecutive rows of one pair's DP matrix, over
// a range of columns. Cell coordinates are relative to edge[0].
struct Strip {
    const uint8_t* down;  // codes, one per row
    int rows;
    const uint8_t* across;  // codes, one per column after the first
    int64_t first_column, columns;
    const uint8_t* alphabet;  // the codes that occur across
    int alphabet_size;
    // The row above the strip on input, and the strip's last row on output: columns + 1 cells.
    BoundaryCell* edge;
    bool free_left;  // an alignment may begin anywhere in the first column
    // Cells whose two residues may not be aligned: sorted by column, and ended by a column of -1.
    const Cell* forbidden;
    uint8_t* trace;      // [column][vector][lane], or null
    Score* last_column;  // out, one per row, or null
    ScoredCell* best;    // local: the best end so far, updated in place; or null
    void* scratch;
    const bool* stop;  // set by another thread to cancel the work
    // Strips on different threads share `edge`. Each publishes how many of its cells are finished.
    const int64_t* done_above;  // or null
    int64_t* done;
    double* seconds_waited;
};

// Lets other threads run, and returns the seconds that this took.
double yield_thread();

// A strip's stored scores are shifted back towards zero after this many columns, to avoid overflow.
constexpr int rebase_period = 32;

// The lane kernels interleave sequences this many positions at a time.
constexpr int column_block = 8;

static inline int64_t round_up_to_block(int64_t length) {
    return (length + column_block - 1) & -column_block;
}

// A tile is a rectangle of a large DP matrix that can be recomputed from its saved borders.
constexpr int64_t tile_rows = 48, tile_columns = 48;

// One tile for each lane, all in the same row of tiles.
struct LaneTiles {
    int64_t top;                  // the row above the tiles
    const int64_t* left_columns;  // for each pair: the column left of its tile, or `no_tile`
    int64_t rows, columns;        // how much of the tiles is needed, from their top left corners
};
constexpr int64_t no_tile = -1;

// The scratch memory that a lane kernel needs, in vectors. For a tiled matrix, this includes the
// top and left border of each tile. A DP column takes 2 vectors (codes and last-row scores), a DP
// row 3 (codes and two scores), and a border cell 2.
static inline int64_t scratch_vectors(const LaneGroup& group, bool with_traceback) {
    const int64_t columns = round_up_to_block(group.columns + 1),
                  rows = round_up_to_block(group.rows + 1);
    const int64_t borders = group.tiled && with_traceback ? rows / tile_rows + 2 : 1;
    const int64_t border = 2 * (columns + (columns / tile_columns + 1) * tile_rows);
    return 2 * columns + 3 * rows + (group.tiled ? borders * border : 0);
}

// The bias that `byte_scores` adds to each score to keep it above zero. The first term covers the
// largest drop in one step. The second covers the lowest semi-global score, which is that of one
// gap over all the columns.
static inline Score byte_bias(const Costs& costs, int64_t columns) {
    const Score extend = costs.down_gap[0], gap = costs.opening + 2 * extend;
    return (gap > -costs.min_substitution ? gap : -costs.min_substitution) +
           (costs.local ? 0 : costs.opening + round_up_to_block(columns) * extend);
}

// The number of vectors of patterns that `edit_lanes` processes together.
constexpr int edit_vectors = 2;

// The input of `edit_lanes`: one block of a long text, and the state carried between blocks.
struct EditScanBlock {
    SequenceView text;
    const uint8_t* code;
    int64_t words;  // machine words in each pattern's bit vector
    // Indexed by [code][word][vector]: a bit for each pattern position that mismatches the code.
    const void* mismatch_masks;
    // Three consecutive arrays: the current distances [vector], their minima in this block
    // [vector], and the last column's vertical differences [word][vector][plus, minus].
    void* state;
};

// The kernels, compiled for one instruction set. simd/kernel_table.cpp says what each computes.
struct SimdBuild {
    const char* name;
    int vector_bytes;
    // Reports minus infinity for a score that does not fit in 8 bits.
    void (*byte_scores)(const Costs&, const LaneGroup&);
    void (*local_scores)(const Costs&, const LaneGroup&);
    void (*local_lanes)(const Costs&, const LaneGroup&);
    void (*global_lanes)(const Costs&, const LaneGroup&);
    void (*global_tiles)(const Costs&, const LaneGroup&, const LaneTiles&);
    void (*strip[3])(const Costs&, const Strip&);  // in 16, 32 and 64 bits
    // For patterns of one 32-bit word, and of any number of 64-bit words.
    void (*edit_lanes[2])(const EditScanBlock&);
};

}  // namespace nwsw
