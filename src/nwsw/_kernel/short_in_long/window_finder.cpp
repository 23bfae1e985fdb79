#include "short_in_long/window_finder.hpp"

#include <algorithm>

namespace nwsw {

WindowFinder::WindowFinder(const Costs& costs, const KmerIndex& index, int64_t long_size,
                           SequenceView short_text)
    : costs_(costs), index_(index), long_size_(long_size), letters_(size_t(costs.alphabet_size)) {
    codes_.reserve(size_t(short_text.size));
    for (int64_t at = 0; at < short_text.size; ++at)
        codes_.push_back(costs.code[short_text.bytes[at]]);
    for (const int a : index.alphabet()) long_gap_ = std::min(long_gap_, costs.down_gap[a]);
    for (int b = 0; b < costs.alphabet_size; ++b) {
        Letter& letter =
            letters_[size_t(b)] = {minus_infinity / 4, minus_infinity / 4, costs.across_gap[b]};
        for (const int a : index.alphabet()) {
            Score& score = a == b ? letter.same : letter.other;
            score = std::max(score, costs.substitution[a * costs.alphabet_size + b]);
        }
        // The proof is best with the least that spoiling a word can cost. A gap may spoil two.
        if (b < base_count && letter.same > minus_infinity / 4)
            reward_ = std::min({reward_, letter.same - letter.other, costs.opening + long_gap_,
                                letter.same + letter.gap + costs.opening / 2});
    }
}

std::vector<int64_t> WindowFinder::kmer_starts(int length) const {
    std::vector<int64_t> starts;
    starts.reserve(codes_.size() / size_t(length));
    for (int64_t at = 0, run = 0; at < int64_t(codes_.size()); ++at) {
        run = codes_[size_t(at)] < base_count ? run + 1 : 0;
        if (run < length) continue;
        starts.push_back(at + 1 - length);
        run = 0;
    }
    return starts;
}

// A recurrence over the short sequence alone, in which every letter finds the partner it likes.
Score WindowFinder::upper_bound(const std::vector<int64_t>& starts, int length,
                                Score reward) const {
    const bool free_start = costs_.local || costs_.free_ends.across_start,
               free_end = costs_.local || costs_.free_ends.across_end;
    const Score opening = costs_.opening, never = minus_infinity / 4;
    // By how the last letter stands: paired in a word that is whole so far, or paired otherwise,
    // or in a gap. A word's reward is added at its end.
    Score whole = never, paired = 0, gapped = never, best = never;
    size_t done = 0;
    for (int64_t at = 0; at < int64_t(codes_.size()); ++at) {
        const Letter& letter = letters_[codes_[size_t(at)]];
        const int64_t offset = done < starts.size() ? at - starts[done] : -1;
        if (free_start) paired = std::max(paired, reward * Score(done));
        const Score before = std::max({whole, paired, gapped});
        if (free_end) best = std::max(best, before + reward * Score(starts.size() - done));

        const Score top = std::max(letter.same, letter.other);
        const Score spoiled = std::max({paired, gapped, whole - opening - long_gap_});
        gapped = std::max(gapped, before - opening) - letter.gap;
        paired =
            offset == 0 ? before + letter.other : std::max(spoiled + top, whole + letter.other);
        whole = offset < 0 ? never : std::max((offset ? whole : before) + letter.same, never);
        paired = std::max(paired, never);
        if (offset + 1 == length) {
            paired = std::max(paired + reward, whole);
            gapped += reward;
            whole = never;
            ++done;
        }
    }
    return std::max({best, paired, gapped, free_start ? reward * Score(done) : never});
}

// Of every hit, sorted. Nothing, if they are so many that a sweep would be cheaper.
std::optional<std::vector<int64_t>> WindowFinder::diagonals(const std::vector<int64_t>& starts,
                                                            int length) const {
    std::vector<int64_t> found;
    int64_t allowed = long_size_ * std::min<int64_t>(int64_t(codes_.size()), 150) / 1800 + 64;
    for (const int64_t start : starts) {
        allowed -= index_.find(&codes_[size_t(start)], length, allowed,
                               [&](int64_t position) { found.push_back(position - start); });
        if (allowed < 0) return std::nullopt;
    }
    std::sort(found.begin(), found.end());
    return found;
}

SearchWindow WindowFinder::around(int64_t diagonal, int64_t margin) const {
    return {std::max<int64_t>(diagonal - margin, 0),
            std::min(diagonal + int64_t(codes_.size()) + margin, long_size_)};
}

WindowFinder::SeedCluster WindowFinder::best_seed_cluster(int kmer_length) const {
    const auto hits = diagonals(kmer_starts(kmer_length), kmer_length);
    const int64_t spread = 4 + int64_t(codes_.size()) / 16;
    SeedCluster best;
    for (size_t first = 0, last = 0; hits && first < hits->size(); ++first) {
        while (last < hits->size() && (*hits)[last] - (*hits)[first] <= spread) ++last;
        if (int64_t(last - first) > best.seed_count)
            best = {int64_t(last - first), around((*hits)[(first + last) / 2], 16 + spread)};
    }
    return best;
}

// How many of the short sequence's letters can stand against gaps.
int64_t WindowFinder::most_inserted(Score lower_bound) const {
    Score spare = -lower_bound, cheapest = -minus_infinity;
    int64_t others = 0;
    for (const uint8_t code : codes_) {
        const Letter& letter = letters_[code];
        const Score top = std::max({letter.same, letter.other, Score{0}});
        spare += top;
        if (code < base_count)
            cheapest = std::min(cheapest, top + letter.gap);
        else
            ++others;
    }
    const auto all = int64_t(codes_.size());
    return cheapest > 0 ? std::min(others + spare / cheapest, all) : all;
}

std::optional<std::vector<SearchWindow>> WindowFinder::windows_reaching(Score lower_bound) const {
    if (lower_bound == minus_infinity) return std::nullopt;
    const Score spare = upper_bound({}, 1, 0) - lower_bound;
    if (spare < 0) return std::vector<SearchWindow>{};
    if (reward_ <= 0 || reward_ == -minus_infinity || long_gap_ <= 0) return std::nullopt;
    const int64_t margin =
                      std::min(std::max<Score>(spare - costs_.opening, 0) / long_gap_, long_size_),
                  spread = margin + most_inserted(lower_bound);

    std::optional<std::vector<SearchWindow>> best;
    int64_t least_swept = long_size_ / 2;
    for (int length = index_.kmer_length() + 2; length >= std::max(index_.kmer_length() - 4, 2);
         --length) {
        const std::vector<int64_t> starts = kmer_starts(length);
        const int64_t needed =
            int64_t(starts.size()) - (upper_bound(starts, length, reward_) - lower_bound) / reward_;
        if (needed < 1) continue;
        const auto hits = diagonals(starts, length);
        if (!hits) break;
        std::vector<SearchWindow> windows;
        int64_t swept = 0;
        for (size_t first = 0; first + size_t(needed) <= hits->size(); ++first) {
            if ((*hits)[first + size_t(needed) - 1] - (*hits)[first] > spread) continue;
            const SearchWindow window = around((*hits)[first], margin);
            if (windows.empty() || window.from > windows.back().to)
                windows.push_back({window.from, window.from});
            swept += window.to - windows.back().to;
            windows.back().to = window.to;
        }
        if (swept > least_swept) continue;
        best = std::move(windows);
        least_swept = swept;
        // Shorter words have more hits to sort, which takes as long as sweeping this much.
        if (swept <= 8 * int64_t(hits->size()) + 3 * (int64_t(codes_.size()) + 2 * margin)) break;
    }
    return best;
}

}  // namespace nwsw
