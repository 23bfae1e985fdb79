#include "long_pair/upper_bound.hpp"

#include <algorithm>

namespace nwsw {

UpperBound::UpperBound(const Costs& costs, ScoreLimits score_limits, const SharedKmers& kmers,
                       Cell corner, Score lower_bound)
    : costs_(costs),
      score_limits_(score_limits),
      kmers_(kmers),
      corner_(corner),
      lower_bound_(lower_bound),
      skips_rows_(costs.local || costs.free_ends.down_start || costs.free_ends.down_end) {
    const bool skips = skips_rows_ || costs.free_ends.across_start || costs.free_ends.across_end;
    const Score per_step =
        score_limits.pair + (skips ? 0 : score_limits.down_gap + score_limits.across_gap);
    const int64_t pairs = std::min(corner.row, corner.column);
    const Score unequal = (corner.row - pairs) * score_limits.down_gap +
                          (corner.column - pairs) * score_limits.across_gap;
    const Score spare = pairs * score_limits.pair - (skips ? 0 : unequal) - lower_bound;
    if (per_step > 0) radius_ = std::clamp<int64_t>(spare / per_step, 0, radius_);

    const Score pair = scale * score_limits.pair;
    add_split(pair);
    if (pair) add_split(skips_rows_ ? pair / 2 : 0);
    // Where the down sequence is much the longer, its gap's letters have little else to pay for.
    if (!skips_rows_)
        add_split(
            std::min(scale * (score_limits.mismatch / Score(kmers.length) - score_limits.down_gap) +
                         scale / 4,
                     pair));
}

Score UpperBound::cheapest_edit(Score down, Score across) const {
    const Score letter =
        std::min(scale * score_limits_.down_gap + down, scale * score_limits_.across_gap + across);
    const Score edit = std::min(scale * score_limits_.mismatch, scale * costs_.opening + letter);
    return skips_rows_ ? std::min(edit, down * kmers_.length) : edit;
}

void UpperBound::add_split(Score down) {
    const Score across = scale * score_limits_.pair - down, opening = scale * costs_.opening;
    const Score letter = scale * score_limits_.down_gap + down, edit = cheapest_edit(down, across);
    const size_t count = kmers_.kmers.size();
    std::vector<Score> loss(count + 1);
    Score in_gap = 0;  // the same, for a path that enters the next word in a gap
    for (size_t kmer = count; kmer-- > 0;) {
        const Score after = loss[kmer + 1];
        Score least = is_absent(kmer) ? std::min(edit + after, opening + letter + in_gap) : after;
        in_gap = std::min(letter + after, letter * kmers_.length + in_gap);
        if (skips_rows_) least = std::min(least, down * kmers_.length * Score(count - 1 - kmer));
        loss[kmer] = least;
    }
    splits_.push_back({down, across, opening + edit, std::move(loss)});
}

bool UpperBound::may_reach(Score score, Score value, Cell cell, int64_t kmers_from_row) const {
    const size_t kmer =
        std::min(size_t((kmers_from_row + kmers_.length - 1) / kmers_.length), kmers_.kmers.size());
    return std::all_of(splits_.begin(), splits_.end(), [&](const Split& split) {
        return split.down * (corner_.row - cell.row) +
                   split.across * (corner_.column - cell.column) - split.loss[kmer] +
                   split.allowance >=
               scale * (score - value);
    });
}

std::vector<MatchRegion> UpperBound::skipped_regions(const std::vector<MatchRegion>& chain) const {
    // With u the whole pair. One gap may spoil two words by a letter each, and many by all theirs.
    const Score pair = scale * score_limits_.pair, letter = scale * score_limits_.down_gap + pair;
    const int64_t length = kmers_.length;
    const Score edit =
        std::min({cheapest_edit(pair, 0), letter + scale * costs_.opening / 2, letter * length});
    if (edit <= 0) return {};
    // An end that hangs over spoils its innermost word for less.
    int64_t spoiled = (pair * corner_.row - scale * lower_bound_) / edit + (skips_rows_ ? 2 : 0);
    for (size_t kmer = 0; kmer < kmers_.kmers.size(); ++kmer) spoiled -= is_absent(kmer);

    std::vector<MatchRegion> skipped_regions;
    std::vector<int64_t> sure;  // the rows of a stretch's words that occur nowhere else near
    for (const MatchRegion& region : chain) {
        if (spoiled < 0 || region.length / length < 2 * spoiled + 2) continue;
        sure.clear();
        for (int64_t kmer = (region.start.row + length - 1) / length;
             (kmer + 1) * length <= region.end_row(); ++kmer) {
            const SharedKmers::Occurrences& found = kmers_.kmers[size_t(kmer)];
            if (found.nearest <= radius_ && found.second_nearest > radius_ &&
                found.column - kmer * length == region.diagonal())
                sure.push_back(kmer * length);
        }
        if (int64_t(sure.size()) < 2 * spoiled + 2) continue;
        const int64_t from = sure[size_t(spoiled)] + length,
                      to = sure[sure.size() - 1 - size_t(spoiled)];
        if (from < to) skipped_regions.push_back({{from, from + region.diagonal()}, to - from});
    }
    return skipped_regions;
}

}  // namespace nwsw
