#include "long_pair/outlook.hpp"

#include <algorithm>

namespace nwsw {

Outlook::Outlook(const Costs& costs, BestCase best_case, const SharedWords& words, Cell corner,
                 Score floor)
    : costs_(costs),
      best_case_(best_case),
      words_(words),
      corner_(corner),
      floor_(floor),
      skips_rows_(costs.local || costs.free.down_start || costs.free.down_end) {
    const bool skips = skips_rows_ || costs.free.across_start || costs.free.across_end;
    const Score per_step = best_case.pair + (skips ? 0 : best_case.down_gap + best_case.across_gap);
    const int64_t pairs = std::min(corner.row, corner.column);
    const Score unequal =
        (corner.row - pairs) * best_case.down_gap + (corner.column - pairs) * best_case.across_gap;
    const Score spare = pairs * best_case.pair - (skips ? 0 : unequal) - floor;
    if (per_step > 0) radius_ = std::clamp<int64_t>(spare / per_step, 0, radius_);

    const Score pair = scale * best_case.pair;
    add_split(pair);
    if (pair) add_split(skips_rows_ ? pair / 2 : 0);
    // Where the down sequence is much the longer, its gap's letters have little else to pay for.
    if (!skips_rows_)
        add_split(std::min(
            scale * (best_case.mismatch / Score(words.length) - best_case.down_gap) + scale / 4,
            pair));
}

Score Outlook::cheapest_edit(Score down, Score across) const {
    const Score letter =
        std::min(scale * best_case_.down_gap + down, scale * best_case_.across_gap + across);
    const Score edit = std::min(scale * best_case_.mismatch, scale * costs_.opening + letter);
    return skips_rows_ ? std::min(edit, down * words_.length) : edit;
}

void Outlook::add_split(Score down) {
    const Score across = scale * best_case_.pair - down, opening = scale * costs_.opening;
    const Score letter = scale * best_case_.down_gap + down, edit = cheapest_edit(down, across);
    const size_t count = words_.words.size();
    std::vector<Score> loss(count + 1);
    Score in_gap = 0;  // the same, for a path that enters the next word in a gap
    for (size_t word = count; word-- > 0;) {
        const Score after = loss[word + 1];
        Score least = is_absent(word) ? std::min(edit + after, opening + letter + in_gap) : after;
        in_gap = std::min(letter + after, letter * words_.length + in_gap);
        if (skips_rows_) least = std::min(least, down * words_.length * Score(count - 1 - word));
        loss[word] = least;
    }
    splits_.push_back({down, across, opening + edit, std::move(loss)});
}

bool Outlook::may_reach(Score score, Score value, Cell cell, int64_t words_from) const {
    const size_t word =
        std::min(size_t((words_from + words_.length - 1) / words_.length), words_.words.size());
    return std::all_of(splits_.begin(), splits_.end(), [&](const Split& split) {
        return split.down * (corner_.row - cell.row) +
                   split.across * (corner_.column - cell.column) - split.loss[word] +
                   split.allowance >=
               scale * (score - value);
    });
}

std::vector<Stretch> Outlook::bridges(const std::vector<Stretch>& chain) const {
    // With u the whole pair. One gap may spoil two words by a letter each, and many by all theirs.
    const Score pair = scale * best_case_.pair, letter = scale * best_case_.down_gap + pair;
    const int64_t length = words_.length;
    const Score edit =
        std::min({cheapest_edit(pair, 0), letter + scale * costs_.opening / 2, letter * length});
    if (edit <= 0) return {};
    // An end that hangs over spoils its innermost word for less.
    int64_t spoiled = (pair * corner_.row - scale * floor_) / edit + (skips_rows_ ? 2 : 0);
    for (size_t word = 0; word < words_.words.size(); ++word) spoiled -= is_absent(word);

    std::vector<Stretch> bridges;
    std::vector<int64_t> sure;  // the rows of a stretch's words that occur nowhere else near
    for (const Stretch& stretch : chain) {
        if (spoiled < 0 || stretch.length / length < 2 * spoiled + 2) continue;
        sure.clear();
        for (int64_t word = (stretch.start.row + length - 1) / length;
             (word + 1) * length <= stretch.end_row(); ++word) {
            const SharedWords::Word& found = words_.words[size_t(word)];
            if (found.nearest <= radius_ && found.second_nearest > radius_ &&
                found.column - word * length == stretch.diagonal())
                sure.push_back(word * length);
        }
        if (int64_t(sure.size()) < 2 * spoiled + 2) continue;
        const int64_t from = sure[size_t(spoiled)] + length,
                      to = sure[sure.size() - 1 - size_t(spoiled)];
        if (from < to) bridges.push_back({{from, from + stretch.diagonal()}, to - from});
    }
    return bridges;
}

}  // namespace nwsw
