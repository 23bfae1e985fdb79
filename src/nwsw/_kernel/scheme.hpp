// A scoring scheme, laid out for the kernels with the query running down and with it running
// across.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

// The scoring as Python states it. Letters with the same code are interchangeable.
struct Scoring {
    std::vector<std::string> spellings;  // of each code
    std::vector<Score> pair;             // [query code * codes + target code]
    std::vector<Score> query_gap, target_gap;
    Score opening;
    bool local;
    std::array<bool, 4> free;  // query start and end, target start and end
    bool nucleotides = false;  // the first four codes are the bases
    std::string kinds = {};  // as in a CIGAR, laid out as `pair` is; if empty, = or X by the codes
    std::vector<Score> openings = {};  // in place of `opening`, after the first target letters
};

// The codes that occur in a text, or the first one if it is empty.
std::vector<uint8_t> distinct_codes(const Costs& costs, SequenceView text);

// For each across code, some down codes.
using CodeLists = std::vector<std::vector<uint8_t>>;

class Scheme {
  public:
    explicit Scheme(Scoring scoring);
    Scheme(const Scheme&) = delete;

    const Costs& costs(bool transposed) const { return costs_[transposed]; }

    // Rows are what gets saved, so the longer sequence runs down where it may.
    bool should_transpose(SequenceView query, SequenceView target) const {
        return target.size > query.size && scoring_.openings.empty();
    }

    // Whether a text holds only letters that score `match` with themselves and `mismatch`
    // otherwise.
    bool has_only_match_mismatch_scores(SequenceView text) const;

    const bool nucleotides;
    Score score_unit = 1;  // all scores were divided by this, to fit narrow lanes
    bool supports_lanes = false;
    bool supports_shuffles = false;  // which a group needs if it shares a sequence
    Score match = 0, mismatch = 0;
    Score edit_cost =
        0;  // what every edit costs, if they all cost the same and nothing else counts
    // By being transposed: the pairs that score 0, and those that are identical or missing.
    CodeLists zero_score_codes[2], identical_codes[2];

  private:
    void divide_by_common_factor();
    void find_plain_letters();

    Scoring scoring_;
    std::vector<Score> transposed_pair_;
    std::vector<uint8_t> pair_flags_[2];
    std::array<uint8_t, 256> code_{};
    std::array<uint8_t, 256> is_odd_{};
    bool all_plain_ = false;
    std::array<int8_t, shuffle_size * shuffle_size> shuffle_tables_[2];
    Costs costs_[2];
};

}  // namespace nwsw
