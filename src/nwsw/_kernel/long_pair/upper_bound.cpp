// Computes an upper bound on the rest of an alignment's score from the k-mers that it must break
// (by a mismatch or an indel), and finds the exact matches that it must follow.
//
// `down` is the sequence along the rows of the dynamic programming matrix, and is cut into k-mers.
// A split divides the highest substitution score into a credit per row and a credit per column.
// Losses are measured against those credits. upper_bound.hpp has the proofs.
//
// A k-mer is absent if it occurs nowhere within `radius_` diagonals of those between the matrix's
// two corners. `corner` is the bottom right cell. Scores are multiplied by `scale`, so that credits
// can be fractions.
#include "long_pair/upper_bound.hpp"

#include <algorithm>

namespace nwsw {

UpperBound::UpperBound(const Costs& costs, ScoreLimits score_limits, const SharedKmers& kmers,
                       Cell corner, Score lower_bound)
    : costs_(costs),
      score_limits_(score_limits),
      kmers_(kmers),
      corner_(corner),
      down_may_overhang_(costs.local || costs.free_ends.down_start || costs.free_ends.down_end) {
    // The loss budget is the best conceivable score minus `lower_bound`. Each step away from the
    // diagonals between the corners loses `loss_per_step`, so the budget limits the radius.
    const bool has_free_end =
        down_may_overhang_ || costs.free_ends.across_start || costs.free_ends.across_end;
    const Score loss_per_step =
        score_limits.max_substitution +
        (has_free_end ? 0 : score_limits.down_gap + score_limits.across_gap);
    const int64_t diagonal_steps = std::min(corner.row, corner.column);
    const Score length_gap_penalty = (corner.row - diagonal_steps) * score_limits.down_gap +
                                     (corner.column - diagonal_steps) * score_limits.across_gap;
    const Score loss_budget = diagonal_steps * score_limits.max_substitution -
                              (has_free_end ? 0 : length_gap_penalty) - lower_bound;
    if (loss_per_step > 0) radius_ = std::clamp<int64_t>(loss_budget / loss_per_step, 0, radius_);

    const Score max_substitution = scale * score_limits.max_substitution;
    add_split(max_substitution);
    if (max_substitution) add_split(down_may_overhang_ ? max_substitution / 2 : 0);
    // If `down` is much the longer, many of its residues lie in gaps anyway. This split makes a gap
    // over a whole k-mer lose about as much as a mismatch.
    if (!down_may_overhang_)
        add_split(std::min(
            scale * (score_limits.mismatch_loss / Score(kmers.length) - score_limits.down_gap) +
                scale / 4,
            max_substitution));
}

// Returns the minimum loss for breaking one k-mer, under this split.
Score UpperBound::cheapest_edit(Score per_row, Score per_column) const {
    const Score gap_residue_loss = std::min(scale * score_limits_.down_gap + per_row,
                                            scale * score_limits_.across_gap + per_column);
    const Score edit_loss =
        std::min(scale * score_limits_.mismatch_loss, scale * costs_.opening + gap_residue_loss);
    return down_may_overhang_ ? std::min(edit_loss, per_row * kmers_.length) : edit_loss;
}

// Tabulates the minimum loss from each k-mer to the end, last k-mer first. An absent k-mer is
// broken by an edit of its own, or by a gap that runs on into the next k-mer.
void UpperBound::add_split(Score per_row) {
    const Score per_column = scale * score_limits_.max_substitution - per_row,
                opening = scale * costs_.opening;
    const Score gap_residue_loss = scale * score_limits_.down_gap + per_row,
                edit_loss = cheapest_edit(per_row, per_column);
    const size_t kmer_count = kmers_.kmers.size();
    std::vector<Score> loss(kmer_count + 1);
    Score loss_in_gap = 0;  // the minimum loss for a path that enters the next k-mer in a gap
    for (size_t kmer = kmer_count; kmer-- > 0;) {
        const Score loss_after = loss[kmer + 1];
        Score min_loss = is_absent(kmer) ? std::min(edit_loss + loss_after,
                                                    opening + gap_residue_loss + loss_in_gap)
                                         : loss_after;
        loss_in_gap =
            std::min(gap_residue_loss + loss_after, gap_residue_loss * kmers_.length + loss_in_gap);
        if (down_may_overhang_)
            min_loss = std::min(min_loss, per_row * kmers_.length * Score(kmer_count - 1 - kmer));
        loss[kmer] = min_loss;
    }
    splits_.push_back({per_row, per_column, opening + edit_loss, std::move(loss)});
}

size_t UpperBound::first_kmer_from(int64_t row) const {
    return std::min(size_t((row + kmers_.length - 1) / kmers_.length), kmers_.kmers.size());
}

bool UpperBound::may_reach(ScoredCell goal, Score value, Cell cell, int64_t kmers_from_row) const {
    const size_t end_kmer = first_kmer_from(goal.cell.row),
                 kmer = std::min(first_kmer_from(kmers_from_row), end_kmer);
    return std::all_of(splits_.begin(), splits_.end(), [&](const Split& split) {
        return split.per_row * (goal.cell.row - cell.row) +
                   split.per_column * (goal.cell.column - cell.column) -
                   (split.loss[kmer] - split.loss[end_kmer]) + split.allowance >=
               scale * (goal.score - value);
    });
}

// Returns the minimum loss for each k-mer that a path breaks, under the split that credits the
// whole substitution score to the rows. One gap can break two k-mers with one residue in each, and
// any further ones only by covering them whole.
Score UpperBound::loss_per_broken_kmer() const {
    const Score max_substitution = scale * score_limits_.max_substitution,
                gap_residue_loss = scale * score_limits_.down_gap + max_substitution;
    return std::min({cheapest_edit(max_substitution, 0),
                     gap_residue_loss + scale * costs_.opening / 2,
                     gap_residue_loss * kmers_.length});
}

// Returns whether the k-mer lies in the region, and has no other occurrence within the radius.
bool UpperBound::is_anchor(size_t kmer, const MatchRegion& region) const {
    const SharedKmers::Occurrences& occurrences = kmers_.kmers[kmer];
    const int64_t row = int64_t(kmer) * kmers_.length;
    return row >= region.start.row && row + kmers_.length <= region.end_row() &&
           occurrences.nearest <= radius_ && occurrences.second_nearest > radius_ &&
           occurrences.column - row == region.diagonal();
}

// The lead at a row is the minimum loss for breaking all the anchors and absent k-mers above it,
// minus the known alignment's loss up to there. An anchor is certain if the lead is higher before
// each later anchor than after each earlier one, where the start and the end count as anchors.
KnownAlignment UpperBound::with_certain_matches(const KnownAlignment& known) const {
    KnownAlignment certain = {{}, known.score};
    const Score kmer_loss = loss_per_broken_kmer(), match_score = score_limits_.max_substitution;
    if (kmer_loss <= 0 || known.matches.empty()) return certain;
    const auto known_loss = [&](Score value, int64_t row) {
        return scale * (match_score * row - value);
    };
    // Each unaligned end may break its innermost k-mer for less than `kmer_loss`.
    const Score end_allowance = down_may_overhang_ ? kmer_loss : 0;

    struct Anchor {
        uint32_t kmer, match;
        Score lead, max_earlier_lead;
    };
    std::vector<Anchor> anchors;
    anchors.reserve(kmers_.kmers.size());
    Score loss_if_broken = 0, max_earlier_lead = end_allowance;
    for (uint32_t kmer = 0, match = 0; kmer < kmers_.kmers.size(); ++kmer) {
        while (match + 1 < known.matches.size() &&
               known.matches[match].region.end_row() <= int64_t(kmer) * kmers_.length)
            ++match;
        const auto& [region, value] = known.matches[match];
        if (is_anchor(kmer, region)) {
            const Score lead = loss_if_broken - known_loss(value, region.start.row);
            anchors.push_back({kmer, match, lead, max_earlier_lead});
            max_earlier_lead = std::max(max_earlier_lead, lead + kmer_loss);
            loss_if_broken += kmer_loss;
        } else if (is_absent(kmer)) {
            loss_if_broken += kmer_loss;
        }
    }

    Score min_later_lead = loss_if_broken - known_loss(known.score, corner_.row) - end_allowance;
    for (auto anchor = anchors.rbegin(); anchor != anchors.rend();) {
        const uint32_t match = anchor->match;
        int64_t from = 0, to = 0;  // the rows from the match's first certain anchor to its last
        for (; anchor != anchors.rend() && anchor->match == match; ++anchor) {
            if (anchor->max_earlier_lead < min_later_lead) {
                from = int64_t(anchor->kmer) * kmers_.length;
                to = std::max(to, from + kmers_.length);
            }
            min_later_lead = std::min(min_later_lead, anchor->lead);
        }
        // Leave out one residue at each end, so that no gap or alignment end touches the part.
        if (++from >= --to) continue;
        const auto& [region, value] = known.matches[match];
        certain.matches.push_back({{{from, from + region.diagonal()}, to - from},
                                   value + (from - region.start.row) * match_score});
    }
    std::reverse(certain.matches.begin(), certain.matches.end());
    return certain;
}

}  // namespace nwsw
