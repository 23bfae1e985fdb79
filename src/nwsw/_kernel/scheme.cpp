// Builds the kernels' scoring tables in both orientations of the DP matrix, and works out which
// fast kernels a scoring scheme allows. All scores are first divided by their greatest common
// divisor, so that they fit narrower SIMD lanes.
//
// A lane is one element of a SIMD vector. A letter code is a small integer that stands for the
// letters that score alike. costs_[0] has the query along the rows, and costs_[1] along the
// columns.
#include "scheme.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace nwsw {

// In this project's CIGAR strings, M marks an alignment column with missing data.
constexpr char missing_data_operation = 'M';

std::vector<uint8_t> distinct_codes(const Costs& costs, SequenceView sequence) {
    bool seen[256] = {};
    for (int64_t index = 0; index < sequence.size; ++index)
        seen[costs.code[sequence.bytes[index]]] = true;
    std::vector<uint8_t> codes;
    for (int code = 0; code < costs.alphabet_size; ++code)
        if (seen[code]) codes.push_back(uint8_t(code));
    if (codes.empty()) codes.push_back(0);
    return codes;
}

Scheme::Scheme(Scoring scoring) : nucleotides(scoring.nucleotides), scoring_(std::move(scoring)) {
    const auto& [letters_by_code, substitution, query_gap, target_gap, opening, local, free_ends,
                 are_bases, cigar_operations, position_openings] = scoring_;
    const size_t alphabet_size = letters_by_code.size();
    if (!alphabet_size || alphabet_size > 256 ||
        substitution.size() != alphabet_size * alphabet_size || query_gap.size() != alphabet_size ||
        target_gap.size() != alphabet_size)
        throw std::invalid_argument("the scoring tables do not match the alphabet size");
    if (!local) {
        Scoring local_scoring = scoring_;
        local_scoring.local = true;
        local_scoring.free = {};
        local_scheme_ = std::make_unique<Scheme>(std::move(local_scoring));
    }
    divide_by_common_factor();

    transposed_substitution_.resize(substitution.size());
    for (size_t a = 0; a < alphabet_size; ++a) {
        for (const uint8_t byte : letters_by_code[a]) code_[byte] = uint8_t(a);
        for (size_t b = 0; b < alphabet_size; ++b)
            transposed_substitution_[b * alphabet_size + a] = substitution[a * alphabet_size + b];
    }
    const Score min_substitution =
        std::min<Score>(*std::min_element(substitution.begin(), substitution.end()), -1);
    const Score max_substitution =
        std::max<Score>(*std::max_element(substitution.begin(), substitution.end()), 0);

    costs_[0] = {code_.data(),
                 int(alphabet_size),
                 substitution.data(),
                 shuffle_tables_[0].data(),
                 query_gap.data(),
                 target_gap.data(),
                 opening,
                 min_substitution,
                 max_substitution,
                 local,
                 /*transposed=*/false,
                 {free_ends[0], free_ends[1], free_ends[2], free_ends[3]}};
    costs_[1] = {code_.data(),
                 int(alphabet_size),
                 transposed_substitution_.data(),
                 shuffle_tables_[1].data(),
                 target_gap.data(),
                 query_gap.data(),
                 opening,
                 min_substitution,
                 max_substitution,
                 local,
                 /*transposed=*/true,
                 {free_ends[2], free_ends[3], free_ends[0], free_ends[1]}};

    for (const int transposed : {0, 1}) {
        zero_score_codes[transposed].resize(alphabet_size);
        identical_codes[transposed].resize(alphabet_size);
        for (size_t index = 0; index < substitution.size(); ++index) {
            const size_t a = index / alphabet_size, b = index % alphabet_size,
                         entry = transposed ? b * alphabet_size + a : index;
            char operation = a == b ? '=' : 'X';
            if (!cigar_operations.empty()) operation = cigar_operations.at(entry);
            uint8_t flags = 0;
            if (operation == missing_data_operation)
                flags = missing;
            else if (operation == '=')
                flags = identical | similar;
            else if (substitution[entry] > 0)
                flags = similar;
            pair_flags_[transposed].push_back(flags);
            if (substitution[entry] == 0) zero_score_codes[transposed][b].push_back(uint8_t(a));
            if (operation != 'X') identical_codes[transposed][b].push_back(uint8_t(a));
        }
        costs_[transposed].pair_flags = pair_flags_[transposed].data();
        costs_[transposed].has_missing =
            cigar_operations.find(missing_data_operation) != cigar_operations.npos;
        GapProfile& profile = costs_[transposed].gap_profile;
        profile = {position_openings.data(), int64_t(position_openings.size()), opening,
                   std::abs(opening)};
        for (const Score penalty : position_openings) {
            costs_[transposed].opening = std::min(costs_[transposed].opening, penalty);
            profile.max_magnitude = std::max(profile.max_magnitude, std::abs(penalty));
        }
    }

    const Score extend = query_gap[0];
    const bool has_uniform_extension =
        query_gap == target_gap &&
        size_t(std::count(query_gap.begin(), query_gap.end(), extend)) == alphabet_size;
    // The scheme is a multiple of edit distance if every mismatch and gap residue has the same
    // penalty, and matches score 0.
    if (has_uniform_extension && position_openings.empty() && !opening &&
        std::all_of(substitution.begin(), substitution.end(),
                    [&](Score score) { return !score || score == -extend; }))
        edit_cost = extend;
    constexpr Score max_lane_gap_cost = 1000;  // leaves room in 16-bit lanes
    supports_lanes = alphabet_size < compared_padding && has_uniform_extension &&
                     position_openings.empty() && opening >= 0 &&
                     opening + 2 * extend <= max_lane_gap_cost && min_substitution >= INT8_MIN &&
                     max_substitution <= INT8_MAX;
    if (!supports_lanes) return;
    find_match_mismatch_codes();
    supports_shuffles = alphabet_size <= padding;
    if (!supports_shuffles) return;
    for (const int transposed : {0, 1}) {
        shuffle_tables_[transposed].fill(-1);  // padding must score below zero
        for (size_t index = 0; index < substitution.size(); ++index)
            shuffle_tables_[transposed]
                           [index / alphabet_size * shuffle_size + index % alphabet_size] =
                               int8_t(costs_[transposed].substitution[index]);
    }
}

void Scheme::divide_by_common_factor() {
    const auto tables = {&scoring_.pair, &scoring_.query_gap, &scoring_.target_gap,
                         &scoring_.openings};
    Score factor = scoring_.opening;
    for (const auto* table : tables)
        for (const Score score : *table) factor = std::gcd(factor, score);
    score_unit = std::max<Score>(factor, 1);
    scoring_.opening /= score_unit;
    for (auto* table : tables)
        for (Score& score : *table) score /= score_unit;
}

// Finds a set of codes among which there is only one match and one mismatch score. With NUC.4.4
// these are A, C, G and T, so reads without ambiguity codes need no table look-ups.
void Scheme::find_match_mismatch_codes() {
    const size_t alphabet_size = scoring_.spellings.size();
    const auto score = [&](size_t a, size_t b) { return scoring_.pair[a * alphabet_size + b]; };
    match = score(0, 0);
    mismatch = std::min<Score>(score(0, 1 % alphabet_size), -1);  // padding must score below zero
    needs_lookup_.fill(true);
    std::vector<size_t> codes;
    for (size_t a = 0; a < alphabet_size; ++a) {
        const auto is_mismatch = [&](size_t b) {
            return score(a, b) == mismatch && score(b, a) == mismatch;
        };
        if (score(a, a) != match || !std::all_of(codes.begin(), codes.end(), is_mismatch)) continue;
        codes.push_back(a);
        for (const uint8_t byte : scoring_.spellings[a]) needs_lookup_[byte] = false;
    }
    never_needs_lookup_ = codes.size() == alphabet_size;
}

bool Scheme::has_only_match_mismatch_scores(SequenceView sequence) const {
    if (never_needs_lookup_) return true;
    uint8_t needs_lookup = 0;
#pragma GCC unroll 4
    for (int64_t index = 0; index < sequence.size; ++index)
        needs_lookup |= needs_lookup_[sequence.bytes[index]];
    return !needs_lookup;
}

}  // namespace nwsw
