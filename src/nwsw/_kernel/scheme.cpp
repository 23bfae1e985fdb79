#include "scheme.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace nwsw {

std::vector<uint8_t> distinct_codes(const Costs& costs, SequenceView text) {
    bool seen[256] = {};
    for (int64_t at = 0; at < text.size; ++at) seen[costs.code[text.bytes[at]]] = true;
    std::vector<uint8_t> codes;
    for (int code = 0; code < costs.alphabet_size; ++code)
        if (seen[code]) codes.push_back(uint8_t(code));
    if (codes.empty()) codes.push_back(0);
    return codes;
}

Scheme::Scheme(Scoring scoring) : nucleotides(scoring.nucleotides), scoring_(std::move(scoring)) {
    const auto& [spellings, pair, query_gap, target_gap, opening, local, free, are_bases, kinds,
                 openings] = scoring_;
    const size_t letters = spellings.size();
    if (!letters || letters > 256 || pair.size() != letters * letters ||
        query_gap.size() != letters || target_gap.size() != letters)
        throw std::invalid_argument("the scoring tables do not fit the letters");
    divide_by_common_factor();

    transposed_pair_.resize(pair.size());
    for (size_t a = 0; a < letters; ++a) {
        for (const uint8_t byte : spellings[a]) code_[byte] = uint8_t(a);
        for (size_t b = 0; b < letters; ++b)
            transposed_pair_[b * letters + a] = pair[a * letters + b];
    }
    const Score lowest = std::min<Score>(*std::min_element(pair.begin(), pair.end()), -1);
    const Score highest = std::max<Score>(*std::max_element(pair.begin(), pair.end()), 0);

    costs_[0] = {code_.data(),
                 int(letters),
                 pair.data(),
                 shuffle_tables_[0].data(),
                 query_gap.data(),
                 target_gap.data(),
                 opening,
                 lowest,
                 highest,
                 local,
                 false,
                 {free[0], free[1], free[2], free[3]}};
    costs_[1] = {code_.data(),
                 int(letters),
                 transposed_pair_.data(),
                 shuffle_tables_[1].data(),
                 target_gap.data(),
                 query_gap.data(),
                 opening,
                 lowest,
                 highest,
                 local,
                 true,
                 {free[2], free[3], free[0], free[1]}};

    for (const int side : {0, 1}) {
        zero_score_codes[side].resize(letters);
        identical_codes[side].resize(letters);
        for (size_t at = 0; at < pair.size(); ++at) {
            const size_t a = at / letters, b = at % letters, place = side ? b * letters + a : at;
            const char kind = !kinds.empty() ? kinds.at(place) : a == b ? '=' : 'X';
            pair_flags_[side].push_back(kind == 'M'       ? missing
                                        : kind == '='     ? identical | similar
                                        : pair[place] > 0 ? similar
                                                          : 0);
            if (pair[place] == 0) zero_score_codes[side][b].push_back(uint8_t(a));
            if (kind != 'X') identical_codes[side][b].push_back(uint8_t(a));
        }
        costs_[side].pair_flags = pair_flags_[side].data();
        costs_[side].has_missing = kinds.find('M') != kinds.npos;
        GapProfile& profile = costs_[side].gap_profile;
        profile = {openings.data(), int64_t(openings.size()), opening, std::abs(opening)};
        for (const Score one : openings) {
            costs_[side].opening = std::min(costs_[side].opening, one);
            profile.max_magnitude = std::max(profile.max_magnitude, std::abs(one));
        }
    }

    const Score extend = query_gap[0];
    const bool one_gap_cost =
        query_gap == target_gap &&
        size_t(std::count(query_gap.begin(), query_gap.end(), extend)) == letters;
    if (one_gap_cost && openings.empty() && !opening &&
        std::all_of(pair.begin(), pair.end(),
                    [&](Score score) { return !score || score == -extend; }))
        edit_cost = extend;
    supports_lanes = letters < compared_padding && one_gap_cost && openings.empty() &&
                     opening >= 0 && opening + 2 * extend <= 1000 && lowest >= INT8_MIN &&
                     highest <= INT8_MAX;
    if (!supports_lanes) return;
    find_plain_letters();
    supports_shuffles = letters <= padding;
    if (!supports_shuffles) return;
    for (const int side : {0, 1}) {
        shuffle_tables_[side].fill(-1);
        for (size_t at = 0; at < pair.size(); ++at)
            shuffle_tables_[side][at / letters * shuffle_size + at % letters] =
                int8_t(costs_[side].substitution[at]);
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

// With NUC.4.4 these are A, C, G and T, so that reads without ambiguity codes need no look-ups.
void Scheme::find_plain_letters() {
    const size_t letters = scoring_.spellings.size();
    const auto score = [&](size_t a, size_t b) { return scoring_.pair[a * letters + b]; };
    match = score(0, 0);
    mismatch = std::min<Score>(score(0, 1 % letters), -1);  // padding must score below zero
    is_odd_.fill(true);
    std::vector<size_t> plain;
    for (size_t a = 0; a < letters; ++a) {
        const auto fits = [&](size_t b) {
            return score(a, b) == mismatch && score(b, a) == mismatch;
        };
        if (score(a, a) != match || !std::all_of(plain.begin(), plain.end(), fits)) continue;
        plain.push_back(a);
        for (const uint8_t byte : scoring_.spellings[a]) is_odd_[byte] = false;
    }
    all_plain_ = plain.size() == letters;
}

bool Scheme::has_only_match_mismatch_scores(SequenceView text) const {
    if (all_plain_) return true;
    uint8_t odd = 0;
#pragma GCC unroll 4
    for (int64_t at = 0; at < text.size; ++at) odd |= is_odd_[text.bytes[at]];
    return !odd;
}

}  // namespace nwsw
