// A scoring scheme, converted into the tables that the kernels read (`Costs` in kernels.hpp).
//
// It is stored in both orientations of the DP matrix: with the query as the `down` sequence, along
// the rows, and transposed, with the query as the `across` sequence, along the columns.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

// The scoring as Python passes it. A letter code is a small integer that stands for all the letters
// that score alike.
struct Scoring {
    std::vector<std::string> spellings;  // the letters that have each code
    // The substitution matrix, indexed by [query code * alphabet size + target code].
    std::vector<Score> pair;
    std::vector<Score> query_gap, target_gap;  // the gap extension penalty of each code
    Score opening;                             // the gap opening penalty, on top of the extensions
    bool local;
    std::array<bool, 4> free;  // free ends: query start and end, target start and end
    bool nucleotides = false;  // the first four codes are the bases
    // The CIGAR operation of each entry of `pair`. = is identical, X a mismatch and M
    // missing data. If empty, equal codes are = and others X.
    std::string kinds = {};
    // Position-specific opening penalties, which replace `opening` at the first target positions.
    std::vector<Score> openings = {};
};

// Returns the codes that occur in a sequence, or only code 0 if it is empty.
std::vector<uint8_t> distinct_codes(const Costs& costs, SequenceView sequence);

// A list of down codes for each across code.
using CodeLists = std::vector<std::vector<uint8_t>>;

class Scheme {
  public:
    explicit Scheme(Scoring scoring);
    Scheme(const Scheme&) = delete;

    const Costs& costs(bool transposed) const { return costs_[transposed]; }

    // Returns the scheme for local alignment with the same scores, in the same `score_unit`.
    const Scheme& as_local() const { return local_scheme_ ? *local_scheme_ : *this; }

    // The traceback of long sequences saves some rows of the DP matrix as checkpoints. The longer
    // sequence therefore runs down, which keeps those rows short. Position-specific opening
    // penalties require the target to run across.
    bool should_transpose(SequenceView query, SequenceView target) const {
        return target.size > query.size && scoring_.openings.empty();
    }

    // Whether every residue of a sequence scores `match` against itself and `mismatch` against the
    // others, so that a kernel can compare codes instead of looking scores up.
    bool has_only_match_mismatch_scores(SequenceView sequence) const;

    const bool nucleotides;
    Score score_unit = 1;            // all scores were divided by this, to fit narrow lanes
    bool supports_lanes = false;     // whether one pair per SIMD lane is possible
    bool supports_shuffles = false;  // whether scores fit byte-shuffle look-up tables
    Score match = 0, mismatch = 0;
    // The cost of every edit if the scheme is a multiple of edit distance, and otherwise 0.
    Score edit_cost = 0;
    // The pairs of codes that score 0, and those that count as identical or missing data. Each
    // array is indexed by `transposed`.
    CodeLists zero_score_codes[2], identical_codes[2];

  private:
    void divide_by_common_factor();
    void find_match_mismatch_codes();

    Scoring scoring_;
    std::vector<Score> transposed_substitution_;
    std::vector<uint8_t> pair_flags_[2];
    std::array<uint8_t, 256> code_{};
    std::array<uint8_t, 256> needs_lookup_{};
    bool never_needs_lookup_ = false;
    std::array<int8_t, shuffle_size * shuffle_size> shuffle_tables_[2];
    Costs costs_[2];
    std::unique_ptr<const Scheme> local_scheme_;  // null if this scheme is local
};

}  // namespace nwsw
