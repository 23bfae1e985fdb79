// Two prefilters that rule out pairs which cannot reach the minimum identity. One bounds the
// identical columns by the longest common subsequence (LCS). The other checks that the shorter
// sequence occurs in the longer within the edit distance that the identity allows. The proofs are
// in prefilter.hpp.
//
// In an `OrientedPair`, `down` is the long sequence and `across` the short one. `force_shortcuts`
// lets tests run a prefilter even where it saves no time.
#include "batch/prefilter.hpp"

#include <algorithm>

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/window_alignment.hpp"

namespace nwsw {
namespace {

// This keeps floating-point rounding from ruling out a pair that passes.
constexpr double rounding_tolerance = 1e-9;

class LcsPrefilter {
  public:
    LcsPrefilter(const Scheme& scheme, Prefilter prefilter)
        : scheme_(scheme), prefilter_(prefilter) {}

    // Returns whether the pair cannot reach the minimum identity. It stops computing the LCS once
    // too few pairs have been ruled out to repay the time.
    bool rules_out(const SequencePair& pair);

  private:
    int64_t lcs_length(const SequencePair& pair);

    const Scheme& scheme_;
    const Prefilter prefilter_;
    // The query for which `match_masks_` was built.
    SequenceView query_ = {};
    std::vector<uint64_t> match_masks_, column_;
    int64_t tried_ = 0, ruled_out_ = 0;
};

// A region of the short sequence that must occur in the long one with at most `max_edits` edits.
struct EditLimit {
    SequenceView pattern;
    int64_t max_edits;
};

// Returns the LCS length by the bit-parallel algorithm of Hyyrö (2004). Each query position has a
// bit, which is clear where that position lengthens the common subsequence.
int64_t LcsPrefilter::lcs_length(const SequencePair& pair) {
    const Costs& costs = scheme_.costs(/*transposed=*/false);
    const auto words = size_t(pair.query.size + 63) / 64, code_count = size_t(costs.alphabet_size);
    if (pair.query.bytes != query_.bytes || pair.query.size != query_.size) {
        query_ = pair.query;
        std::vector<uint64_t> position_masks(code_count * words);
        for (size_t index = 0; index < size_t(query_.size); ++index)
            position_masks[costs.code[query_.bytes[index]] * words + index / 64] |= uint64_t{1}
                                                                                    << index % 64;
        match_masks_.assign(position_masks.size(), 0);
        for (size_t target_code = 0; target_code < code_count; ++target_code)
            for (const size_t query_code : scheme_.identical_codes[0][target_code])
                for (size_t word = 0; word < words; ++word)
                    match_masks_[target_code * words + word] |=
                        position_masks[query_code * words + word];
    }
    column_.assign(words, ~uint64_t{0});
    uint64_t* const column = column_.data();
    for (int64_t j = 0; j < pair.target.size; ++j) {
        const uint64_t* const match =
            match_masks_.data() + costs.code[pair.target.bytes[j]] * words;
        uint64_t carry = 0;
        for (size_t word = 0; word < words; ++word) {
            const uint64_t bits = column[word], matched = bits & match[word], sum = bits + matched,
                           carried = sum + carry;
            carry = (sum < bits) | (carried < sum);
            column[word] = carried | (bits ^ matched);
        }
    }
    int64_t length = 0;
    for (const uint64_t bits : column_) length += __builtin_popcountll(~bits);
    return length;
}

bool LcsPrefilter::rules_out(const SequencePair& pair) {
    const Costs& costs = scheme_.costs(/*transposed=*/false);
    const int64_t query_length = pair.query.size, target_length = pair.target.size,
                  shorter_length = std::min(query_length, target_length);
    const bool aligns_whole_query =
                   !costs.local && !costs.free_ends.down_start && !costs.free_ends.down_end,
               aligns_whole_target =
                   !costs.local && !costs.free_ends.across_start && !costs.free_ends.across_end;
    // The smallest denominator that the identity of a reported alignment can have. `identity_of` is
    // the initial of whole, shorter, query, target or alignment.
    double min_denominator;
    if (prefilter_.identity_of == 'w') {
        min_denominator = double(std::max(query_length, target_length));
    } else if (prefilter_.identity_of == 's') {
        min_denominator = double(shorter_length);
    } else if (prefilter_.identity_of == 'q') {
        min_denominator = double(query_length);
    } else if (prefilter_.identity_of == 't') {
        min_denominator = double(target_length);
    } else {
        min_denominator = std::max({aligns_whole_query ? double(query_length) : 0.0,
                                    aligns_whole_target ? double(target_length) : 0.0,
                                    prefilter_.coverage * double(shorter_length)});
    }
    const double min_identities = prefilter_.identity * min_denominator * (1 - rounding_tolerance);
    if (double(shorter_length) < min_identities) return true;
    // The LCS is not worth computing for a long pair, which a band aligns faster if it is similar,
    // nor for very unequal lengths, where almost any short sequence is a subsequence of the long
    // one.
    const bool is_worth_trying = double(query_length) * double(target_length) <= 1 << 26 &&
                                 8 * min_identities > double(query_length + target_length) / 2;
    // After 64 trials, go on only while about one trial in eight rules out its pair.
    if (!is_worth_trying || tried_ > 64 + 8 * ruled_out_) return false;
    ++tried_;
    const bool is_ruled_out = double(lcs_length(pair)) < min_identities;
    ruled_out_ += is_ruled_out;
    return is_ruled_out;
}

// Returns the edit limit that the filters imply for a pair. Returns nullopt if the prefilter does
// not apply, or if an unrelated sequence would meet the limit by chance.
std::optional<EditLimit> edit_limit_for(const OrientedPair& oriented, Prefilter prefilter,
                                        bool force_shortcuts) {
    const SequenceView short_sequence = oriented.across;
    const double size = double(short_sequence.size),
                 coverage = oriented.aligns_all_of_short() ? 1 : prefilter.coverage;
    // The proof needs the identity over the alignment length ('a'). The scan repays its time only
    // if one sequence is at least 8 times as long as the other.
    if (prefilter.identity_of != 'a' || prefilter.identity <= 0 || !short_sequence.size ||
        oriented.down.size < (force_shortcuts ? short_sequence.size + 1 : 8 * short_sequence.size))
        return std::nullopt;
    const double edits_per_residue =
        (1 - prefilter.identity) / prefilter.identity + rounding_tolerance;
    const auto max_aligned_edits = int64_t(edits_per_residue * size);
    // A random pattern occurs somewhere in a genome with a little under one edit per two bases. So
    // the pattern, which is the middle of the short sequence, must be about three times as long as
    // its edit limit, in whole 64-bit words.
    const int64_t middle_length =
        force_shortcuts ? 3 * max_aligned_edits + 1 : (3 * max_aligned_edits + 40) / 64 * 64 + 64;
    // The most residues that an alignment with the minimum coverage can leave out.
    const int64_t uncovered = int64_t((1 - coverage) * size + 1e-6);
    if (middle_length <= short_sequence.size - 2 * uncovered)
        return EditLimit{{short_sequence.bytes + uncovered, middle_length}, max_aligned_edits};
    // The middle is too short, so the whole short sequence is the pattern.
    const int64_t max_total_edits = std::max(
        max_aligned_edits, uncovered + int64_t(edits_per_residue * (size - double(uncovered))));
    // With more edits per base than this, a random pattern would be found too.
    if (!force_shortcuts && double(max_total_edits) > 0.44 * size) return std::nullopt;
    return EditLimit{short_sequence, max_total_edits};
}

std::optional<EditLimit> edit_limit_of(const Workload& workload, uint32_t pair) {
    return edit_limit_for(OrientedPair(workload.scheme, workload.pairs[pair]), workload.prefilter,
                          workload.shortcuts == Shortcuts::always);
}

}  // namespace

std::vector<Task> prefilter_tasks(const Workload& workload, Route route,
                                  const std::vector<uint32_t>& pairs) {
    if (route == Route::edit_prefilter) {
        std::vector<std::pair<uint32_t, int64_t>> pairs_and_sizes;
        for (const uint32_t pair : pairs)
            if (const auto limit = edit_limit_of(workload, pair))
                pairs_and_sizes.emplace_back(pair, limit->pattern.size);
        return group_by_long_sequence(workload, route, pairs_and_sizes);
    }
    constexpr size_t pairs_per_task = 2048;
    std::vector<Task> tasks;
    for (size_t index = 0; index < pairs.size(); ++index) {
        if (index % pairs_per_task == 0) tasks.push_back({route, {}});
        tasks.back().pairs.push_back(pairs[index]);
    }
    return tasks;
}

std::vector<uint32_t> ruled_out_pairs(const Workload& workload, const Task& task, Worker& worker) {
    std::vector<uint32_t> ruled_out;
    if (task.route == Route::lcs_prefilter) {
        LcsPrefilter filter(workload.scheme, workload.prefilter);
        for (const uint32_t pair : task.pairs)
            if (!worker.control.stopped() && filter.rules_out(workload.pairs[pair]))
                ruled_out.push_back(pair);
        return ruled_out;
    }
    const OrientedPair first_pair(workload.scheme, workload.pairs[task.pairs[0]]);
    std::vector<SequenceView> patterns;
    for (const uint32_t pair : task.pairs)
        patterns.push_back(edit_limit_of(workload, pair)->pattern);
    const std::vector<EditHit> best_hits = scan_edit_distances(
        first_pair.costs, workload.scheme.identical_codes[first_pair.transposed], first_pair.down,
        patterns, /*work=*/0, worker);
    for (size_t index = 0; index < patterns.size(); ++index)
        if (best_hits[index].distance > edit_limit_of(workload, task.pairs[index])->max_edits)
            ruled_out.push_back(task.pairs[index]);
    return ruled_out;
}

}  // namespace nwsw
