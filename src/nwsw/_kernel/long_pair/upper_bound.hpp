// An upper bound on the score of the rest of an alignment, from the k-mers of two sequences.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns. `down` is cut into non-overlapping k-mers, and an alignment breaks one if
// it has a mismatch or an indel in it. All claims are about alignments that score at least
// `lower_bound`.
//
// Absent k-mers. Each step away from the diagonals between the matrix's two corners loses an
// aligned pair of residues, so such an alignment stays within a known radius of them. A k-mer with
// no occurrence within that radius is called absent, and the alignment must break it.
//
// The bound. Split the highest substitution score into u + v, with u credited to each row and v to
// each column. With R rows and C columns to go, a path gains u R + v C minus its losses. A mismatch
// loses at least `mismatch_loss`. A gap loses its opening penalty, and for each residue its
// extension penalty plus u (in `down`) or v (in `across`). A recurrence over the k-mers gives the
// minimum loss that breaks all the absent ones below a row (after the seed heuristic of A*PA; Groot
// Koerkamp and Ivanov, 2024). Every split gives a valid bound, and the lowest is used.
//
// The same bound holds for a path that ends in a matched k-mer, if the minimum loss below that
// k-mer is subtracted, because the recurrence also considers that path followed by the cheapest
// rest.
//
// Certain matches. Let K be any known alignment. An anchor is a k-mer that K matches, and that has
// no other occurrence within the radius. Suppose that an optimal alignment P breaks anchor j. Let a
// be the last anchor before j that P matches, or else the start, and b the first one after j, or
// else the end. Between a and b, P breaks every anchor and every absent k-mer, and loses at least a
// fixed amount for each. If K loses less than that sum between a and b, then putting K's part in
// place of P's raises P's score, which is impossible. So if K loses less for every choice of a and
// b, all optimal alignments match j. Between two such anchors in one exact match, the diagonal
// beats every other path, so the cells there need not be computed.
#pragma once

#include "long_pair/shared_kmers.hpp"

namespace nwsw {

// The extreme scores and penalties among the residues that occur in a pair of sequences.
struct ScoreLimits {
    Score max_substitution;      // at least 0
    Score down_gap, across_gap;  // the minimum penalty for each residue in a gap
    Score mismatch_loss;  // the minimum by which a mismatch falls short of `max_substitution`
};

// Requires a gap opening penalty that is not negative.
class UpperBound {
  public:
    // `corner` is the bottom right cell of the matrix.
    UpperBound(const Costs& costs, ScoreLimits score_limits, const SharedKmers& kmers, Cell corner,
               Score lower_bound);

    // Returns false if no path through a cell of this value can reach the goal's score. The goal's
    // cell is the corner, or the start of a certain match. Only the k-mers that start at or below
    // `kmers_from_row` are counted.
    bool may_reach(ScoredCell goal, Score value, Cell cell, int64_t kmers_from_row) const;

    // Returns `known` with only those parts of its matches that every optimal alignment follows. An
    // optimal alignment also pairs the residues just before and after each part.
    KnownAlignment with_certain_matches(const KnownAlignment& known) const;

  private:
    // Scores are multiplied by this, so that u and v can be fractions.
    static constexpr Score scale = 16;

    struct Split {
        Score per_row, per_column;  // u and v
        Score allowance;            // allows for a gap or a k-mer that began before the cell
        std::vector<Score> loss;    // the minimum loss from each k-mer to the end
    };

    bool is_absent(size_t kmer) const { return kmers_.kmers[kmer].nearest > radius_; }
    bool is_anchor(size_t kmer, const MatchRegion& region) const;
    size_t first_kmer_from(int64_t row) const;
    Score loss_per_broken_kmer() const;
    Score cheapest_edit(Score per_row, Score per_column) const;
    void add_split(Score per_row);

    const Costs& costs_;
    const ScoreLimits score_limits_;
    const SharedKmers& kmers_;
    const Cell corner_;
    const bool down_may_overhang_;  // whether `down` may be left unaligned at either end
    int64_t radius_ = SharedKmers::absent - 1;
    std::vector<Split> splits_;
};

}  // namespace nwsw
