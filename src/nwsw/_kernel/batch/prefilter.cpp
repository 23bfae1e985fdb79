#include "batch/prefilter.hpp"

#include <algorithm>

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/window_alignment.hpp"

namespace nwsw {
namespace {

constexpr double slack = 1e-9;  // so that rounding never rules out a pair that passes

class CommonSubsequence {
  public:
    CommonSubsequence(const Scheme& scheme, Prefilter prefilter)
        : scheme_(scheme), prefilter_(prefilter) {}

    // It stops trying where it rules out too few pairs to pay.
    bool rules_out(const SequencePair& pair);

  private:
    int64_t length(const SequencePair& pair);

    const Scheme& scheme_;
    const Prefilter prefilter_;
    SequenceView query_ = {};  // whose matches are laid out
    std::vector<uint64_t> matches_, column_;
    int64_t tried_ = 0, ruled_out_ = 0;
};

// A part of the short sequence, which must lie in the long one with no more than so many edits.
struct Probe {
    SequenceView letters;
    int64_t max_edits;
};

// A row per bit, which is clear where the row lengthens the subsequence (Hyyrö, 2004).
int64_t CommonSubsequence::length(const SequencePair& pair) {
    const Costs& costs = scheme_.costs(false);
    const auto words = size_t(pair.query.size + 63) / 64, letters = size_t(costs.alphabet_size);
    if (pair.query.bytes != query_.bytes || pair.query.size != query_.size) {
        query_ = pair.query;
        std::vector<uint64_t> places(letters * words);
        for (size_t at = 0; at < size_t(query_.size); ++at)
            places[costs.code[query_.bytes[at]] * words + at / 64] |= uint64_t{1} << at % 64;
        matches_.assign(places.size(), 0);
        for (size_t b = 0; b < letters; ++b)
            for (const size_t a : scheme_.identical_codes[0][b])
                for (size_t word = 0; word < words; ++word)
                    matches_[b * words + word] |= places[a * words + word];
    }
    column_.assign(words, ~uint64_t{0});
    uint64_t* const column = column_.data();
    for (int64_t j = 0; j < pair.target.size; ++j) {
        const uint64_t* const match = matches_.data() + costs.code[pair.target.bytes[j]] * words;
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

bool CommonSubsequence::rules_out(const SequencePair& pair) {
    const Costs& costs = scheme_.costs(false);
    const int64_t query = pair.query.size, target = pair.target.size,
                  shorter = std::min(query, target);
    const bool holds_query =
                   !costs.local && !costs.free_ends.down_start && !costs.free_ends.down_end,
               holds_target =
                   !costs.local && !costs.free_ends.across_start && !costs.free_ends.across_end;
    const double base = prefilter_.identity_of == 'w'   ? double(std::max(query, target))
                        : prefilter_.identity_of == 's' ? double(shorter)
                        : prefilter_.identity_of == 'q' ? double(query)
                        : prefilter_.identity_of == 't'
                            ? double(target)
                            : std::max({double(holds_query * query), double(holds_target * target),
                                        prefilter_.coverage * double(shorter)});
    const double needed = prefilter_.identity * base * (1 - slack);
    if (double(shorter) < needed) return true;
    // A band aligns a long, close pair sooner, and a long sequence holds any short one.
    const bool is_modest =
        double(query) * double(target) <= 1 << 26 && 8 * needed > double(query + target) / 2;
    if (!is_modest || tried_ > 64 + 8 * ruled_out_) return false;
    ++tried_;
    const bool is_out = double(length(pair)) < needed;
    ruled_out_ += is_out;
    return is_out;
}

// Nothing, where chance alone would do as well.
std::optional<Probe> probe_for(const OrientedPair& oriented, Prefilter prefilter,
                               bool force_shortcuts) {
    const SequenceView whole = oriented.across;
    const double size = double(whole.size),
                 coverage = oriented.aligns_all_of_short() ? 1 : prefilter.coverage;
    if (prefilter.identity_of != 'a' || prefilter.identity <= 0 || !whole.size ||
        oriented.down.size < (force_shortcuts ? whole.size + 1 : 8 * whole.size))
        return std::nullopt;
    const double rate = (1 - prefilter.identity) / prefilter.identity + slack;
    const auto inside = int64_t(rate * size);
    // Somewhere in a genome, chance leaves a little under half as many edits as letters.
    const int64_t enough = force_shortcuts ? 3 * inside + 1 : (3 * inside + 40) / 64 * 64 + 64;
    const int64_t uncovered = int64_t((1 - coverage) * size + 1e-6);
    if (enough <= whole.size - 2 * uncovered)
        return Probe{{whole.bytes + uncovered, enough}, inside};
    const int64_t most = std::max(inside, uncovered + int64_t(rate * (size - double(uncovered))));
    if (!force_shortcuts && double(most) > 0.44 * size) return std::nullopt;
    return Probe{whole, most};
}

std::optional<Probe> probe_of(const Workload& workload, uint32_t pair) {
    return probe_for(OrientedPair(workload.scheme, workload.pairs[pair]), workload.prefilter,
                     workload.shortcuts == Shortcuts::always);
}

}  // namespace

std::vector<Task> prefilter_tasks(const Workload& workload, Route route,
                                  const std::vector<uint32_t>& pairs) {
    if (route == Route::edit_prefilter) {
        std::vector<std::pair<uint32_t, int64_t>> probed;
        for (const uint32_t pair : pairs)
            if (const auto probe = probe_of(workload, pair))
                probed.emplace_back(pair, probe->letters.size);
        return group_by_long_sequence(workload, route, probed);
    }
    constexpr size_t at_a_time = 2048;
    std::vector<Task> tasks;
    for (size_t at = 0; at < pairs.size(); ++at) {
        if (at % at_a_time == 0) tasks.push_back({route, {}});
        tasks.back().pairs.push_back(pairs[at]);
    }
    return tasks;
}

std::vector<uint32_t> ruled_out_pairs(const Workload& workload, const Task& task, Worker& worker) {
    std::vector<uint32_t> out;
    if (task.route == Route::lcs_prefilter) {
        CommonSubsequence common(workload.scheme, workload.prefilter);
        for (const uint32_t pair : task.pairs)
            if (!worker.control.stopped() && common.rules_out(workload.pairs[pair]))
                out.push_back(pair);
        return out;
    }
    const OrientedPair shared(workload.scheme, workload.pairs[task.pairs[0]]);
    std::vector<SequenceView> patterns;
    for (const uint32_t pair : task.pairs) patterns.push_back(probe_of(workload, pair)->letters);
    const std::vector<EditHit> nearest =
        scan_edit_distances(shared.costs, workload.scheme.identical_codes[shared.transposed],
                            shared.down, patterns, 0, worker);
    for (size_t at = 0; at < patterns.size(); ++at)
        if (nearest[at].distance > probe_of(workload, task.pairs[at])->max_edits)
            out.push_back(task.pairs[at]);
    return out;
}

}  // namespace nwsw
