// Uses exact k-mer matches (seeds) to find the windows of a long sequence in which a short one can
// reach a lower bound on the score. An alignment "breaks" a k-mer of the short sequence unless it
// matches all of it exactly. A high score allows only so many broken k-mers and gaps, so it implies
// a cluster of seeds on nearby diagonals. window_finder.hpp has the proof.
//
// `costs.down_gap` and `costs.across_gap` are the gap extension penalties for residues of the long
// and of the short sequence. `minus_infinity / 4` marks an impossible score, with room to add
// several without overflow.
#include "short_in_long/window_finder.hpp"

#include <algorithm>

namespace nwsw {

WindowFinder::WindowFinder(const Costs& costs, const KmerIndex& index, int64_t long_size,
                           SequenceView short_sequence)
    : costs_(costs),
      index_(index),
      long_size_(long_size),
      scores_by_code_(size_t(costs.alphabet_size)) {
    codes_.reserve(size_t(short_sequence.size));
    for (int64_t position = 0; position < short_sequence.size; ++position)
        codes_.push_back(costs.code[short_sequence.bytes[position]]);
    for (const int long_code : index.alphabet())
        min_long_gap_penalty_ = std::min(min_long_gap_penalty_, costs.down_gap[long_code]);
    for (int short_code = 0; short_code < costs.alphabet_size; ++short_code) {
        ResidueScores& residue = scores_by_code_[size_t(short_code)] = {
            minus_infinity / 4, minus_infinity / 4, costs.across_gap[short_code]};
        for (const int long_code : index.alphabet()) {
            Score& score = long_code == short_code ? residue.match : residue.mismatch;
            score =
                std::max(score, costs.substitution[long_code * costs.alphabet_size + short_code]);
        }
        // The bound is tightest if the reward is the least that breaking a k-mer can cost: by a
        // mismatch, a deletion or an insertion. One insertion can break two k-mers.
        if (short_code < base_count && residue.match > minus_infinity / 4)
            reward_ = std::min({reward_, residue.match - residue.mismatch,
                                costs.opening + min_long_gap_penalty_,
                                residue.match + residue.gap + costs.opening / 2});
    }
}

// Returns the starts of non-overlapping k-mers of the short sequence that hold only the four bases.
std::vector<int64_t> WindowFinder::kmer_starts(int length) const {
    std::vector<int64_t> starts;
    starts.reserve(codes_.size() / size_t(length));
    for (int64_t position = 0, run = 0; position < int64_t(codes_.size()); ++position) {
        run = codes_[size_t(position)] < base_count ? run + 1 : 0;
        if (run < length) continue;
        starts.push_back(position + 1 - length);
        run = 0;
    }
    return starts;
}

// Returns the maximum of an alignment's score plus `reward` for each k-mer that it breaks. This is
// dynamic programming over the short sequence alone, in which each residue may be aligned to
// whichever residue suits it best.
Score WindowFinder::upper_bound(const std::vector<int64_t>& starts, int length,
                                Score reward) const {
    const bool free_start = costs_.local || costs_.free_ends.across_start,
               free_end = costs_.local || costs_.free_ends.across_end;
    const Score opening = costs_.opening, impossible = minus_infinity / 4;
    // The best value so far, by the state of the last residue: `intact` if it is matched in a k-mer
    // that is unbroken so far, `aligned` if it is otherwise aligned to a residue, and `gapped` if
    // it is in a gap. The reward for a broken k-mer is added at the k-mer's end.
    Score intact = impossible, aligned = 0, gapped = impossible, best = impossible;
    size_t finished_kmers = 0;
    for (int64_t position = 0; position < int64_t(codes_.size()); ++position) {
        const ResidueScores& residue = scores_by_code_[codes_[size_t(position)]];
        // The position within the current k-mer, or a negative number outside every k-mer.
        const int64_t offset =
            finished_kmers < starts.size() ? position - starts[finished_kmers] : -1;
        if (free_start) aligned = std::max(aligned, reward * Score(finished_kmers));
        const Score previous_best = std::max({intact, aligned, gapped});
        if (free_end)
            best = std::max(best, previous_best + reward * Score(starts.size() - finished_kmers));

        const Score best_substitution = std::max(residue.match, residue.mismatch);
        const Score already_broken =
            std::max({aligned, gapped, intact - opening - min_long_gap_penalty_});
        gapped = std::max(gapped, previous_best - opening) - residue.gap;
        aligned = offset == 0
                      ? previous_best + residue.mismatch
                      : std::max(already_broken + best_substitution, intact + residue.mismatch);
        if (offset < 0)
            intact = impossible;
        else
            intact = std::max((offset == 0 ? previous_best : intact) + residue.match, impossible);
        aligned = std::max(aligned, impossible);
        if (offset + 1 == length) {
            aligned = std::max(aligned + reward, intact);
            gapped += reward;
            intact = impossible;
            ++finished_kmers;
        }
    }
    return std::max(
        {best, aligned, gapped, free_start ? reward * Score(finished_kmers) : impossible});
}

// Returns the sorted diagonals of all seeds, or nullopt if they are so many that filling the whole
// DP matrix would be faster.
std::optional<std::vector<int64_t>> WindowFinder::seed_diagonals(const std::vector<int64_t>& starts,
                                                                 int length) const {
    std::vector<int64_t> seeds;
    // The budget allows one index position per 1,800 DP cells, counting at most 150 residues of the
    // short sequence.
    int64_t lookup_budget = long_size_ * std::min<int64_t>(int64_t(codes_.size()), 150) / 1800 + 64;
    for (const int64_t start : starts) {
        lookup_budget -= index_.find(&codes_[size_t(start)], length, lookup_budget,
                                     [&](int64_t position) { seeds.push_back(position - start); });
        if (lookup_budget < 0) return std::nullopt;
    }
    std::sort(seeds.begin(), seeds.end());
    return seeds;
}

SearchWindow WindowFinder::window_around(int64_t diagonal, int64_t margin) const {
    return {std::max<int64_t>(diagonal - margin, 0),
            std::min(diagonal + int64_t(codes_.size()) + margin, long_size_)};
}

WindowFinder::SeedCluster WindowFinder::best_seed_cluster(int kmer_length) const {
    const auto diagonals = seed_diagonals(kmer_starts(kmer_length), kmer_length);
    // A cluster may drift by 4 diagonals, plus one for every 16 residues. These numbers affect only
    // the speed.
    const int64_t spread = 4 + int64_t(codes_.size()) / 16;
    SeedCluster best;
    for (size_t first = 0, last = 0; diagonals && first < diagonals->size(); ++first) {
        while (last < diagonals->size() && (*diagonals)[last] - (*diagonals)[first] <= spread)
            ++last;
        if (int64_t(last - first) > best.seed_count)
            best = {int64_t(last - first),
                    window_around((*diagonals)[(first + last) / 2], 16 + spread)};
    }
    return best;
}

// Returns the most residues of the short sequence that can be aligned to gaps in an alignment that
// reaches `lower_bound`.
int64_t WindowFinder::max_inserted_bases(Score lower_bound) const {
    Score score_surplus = -lower_bound, min_insertion_loss = -minus_infinity;
    int64_t ambiguous_bases = 0;
    for (const uint8_t code : codes_) {
        const ResidueScores& residue = scores_by_code_[code];
        const Score best_substitution = std::max({residue.match, residue.mismatch, Score{0}});
        score_surplus += best_substitution;
        if (code < base_count)
            min_insertion_loss = std::min(min_insertion_loss, best_substitution + residue.gap);
        else
            ++ambiguous_bases;
    }
    const auto short_length = int64_t(codes_.size());
    return min_insertion_loss > 0
               ? std::min(ambiguous_bases + score_surplus / min_insertion_loss, short_length)
               : short_length;
}

std::optional<std::vector<SearchWindow>> WindowFinder::windows_reaching(Score lower_bound) const {
    if (lower_bound == minus_infinity) return std::nullopt;
    const Score score_surplus =
        upper_bound(/*starts=*/{}, /*length=*/1, /*reward=*/0) - lower_bound;
    if (score_surplus < 0) return std::vector<SearchWindow>{};
    // The proof needs every broken k-mer and every gap position to lower the score.
    if (reward_ <= 0 || reward_ == -minus_infinity || min_long_gap_penalty_ <= 0)
        return std::nullopt;
    // `margin` bounds the residues of the long sequence in gaps, and `spread` bounds the distance
    // between the diagonals of one alignment.
    const int64_t margin = std::min(
                      std::max<Score>(score_surplus - costs_.opening, 0) / min_long_gap_penalty_,
                      long_size_),
                  spread = margin + max_inserted_bases(lower_bound);

    // Try decreasing k-mer lengths, and keep the windows with the smallest total length.
    std::optional<std::vector<SearchWindow>> best;
    int64_t min_total_length = long_size_ / 2;
    for (int length = index_.kmer_length() + 2; length >= std::max(index_.kmer_length() - 4, 2);
         --length) {
        const std::vector<int64_t> starts = kmer_starts(length);
        const int64_t min_seeds =
            int64_t(starts.size()) - (upper_bound(starts, length, reward_) - lower_bound) / reward_;
        if (min_seeds < 1) continue;
        const auto diagonals = seed_diagonals(starts, length);
        if (!diagonals) break;
        std::vector<SearchWindow> windows;
        int64_t total_length = 0;
        for (size_t first = 0; first + size_t(min_seeds) <= diagonals->size(); ++first) {
            if ((*diagonals)[first + size_t(min_seeds) - 1] - (*diagonals)[first] > spread)
                continue;
            const SearchWindow window = window_around((*diagonals)[first], margin);
            if (windows.empty() || window.from > windows.back().to)
                windows.push_back({window.from, window.from});
            total_length += window.to - windows.back().to;
            windows.back().to = window.to;
        }
        if (total_length > min_total_length) continue;
        best = std::move(windows);
        min_total_length = total_length;
        // Shorter k-mers have more seeds to sort, which would take as long as aligning these
        // windows.
        if (total_length <=
            8 * int64_t(diagonals->size()) + 3 * (int64_t(codes_.size()) + 2 * margin))
            break;
    }
    return best;
}

}  // namespace nwsw
