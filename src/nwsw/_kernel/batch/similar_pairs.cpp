// Samples evenly spaced k-mers of one sequence, and finds them in the other.
#include "batch/similar_pairs.hpp"

#include <algorithm>

#include "batch/kmer_set.hpp"

namespace nwsw {
namespace {

// The aligner for a single pair uses no k-mers on shorter sequences.
constexpr int64_t min_length = 4000;

constexpr int64_t sample_size = 128;

// A k-mer with more matches lies in a repeat, where k-mers do not narrow the band.
constexpr int max_matches_per_kmer = 4;

// The matches that count lie in one band, as wide as this fraction of the sampled sequence.
constexpr double band_fraction = 1.0 / 16;

// The fraction of the sample that must match. In DNA, these stand for about 9% and 0.5% of edits.
// The second applies to global scores without a traceback, for which the lanes fill a narrow band.
constexpr double min_matched = 1.0 / 3, min_matched_to_beat_band = 15.0 / 16;

// Returns the number of sampled k-mers of `sampled` that match `other` within the best band.
int64_t count_collinear_matches(SequenceView sampled, SequenceView other, int kmer_length) {
    const int64_t spacing = (sampled.size - kmer_length) / (sample_size - 1);
    KmerSet sample(kmer_length, /*expected_size=*/4 * sample_size);  // Sparse, for fast misses.
    for (uint32_t kmer = 0; kmer < sample_size; ++kmer)
        sample.add(sampled.bytes + kmer * spacing, kmer);

    int match_counts[sample_size] = {};
    int64_t match_diagonals[sample_size][max_matches_per_kmer];
    sample.for_each_match(other, /*step=*/1, [&](int64_t position, uint32_t kmer) {
        const int earlier_matches = match_counts[kmer]++;
        if (earlier_matches < max_matches_per_kmer)
            match_diagonals[kmer][earlier_matches] = position - kmer * spacing;
    });
    std::vector<int64_t> diagonals;
    for (int kmer = 0; kmer < sample_size; ++kmer)
        if (match_counts[kmer] <= max_matches_per_kmer)
            diagonals.insert(diagonals.end(), match_diagonals[kmer],
                             match_diagonals[kmer] + match_counts[kmer]);
    std::sort(diagonals.begin(), diagonals.end());

    const auto band_width = int64_t(band_fraction * double(sampled.size));
    int64_t most = 0;
    for (auto first = diagonals.begin(), last = first; last != diagonals.end(); ++last) {
        while (*last - *first > band_width) ++first;
        most = std::max<int64_t>(most, last - first + 1);
    }
    return most;
}

}  // namespace

bool should_test_similarity(const Workload& workload, const SequencePair& pair) {
    return std::min(pair.query.size, pair.target.size) >= min_length &&
           double(pair.query.size) * double(pair.target.size) <= max_cells_per_lane &&
           workload.scheme.supports_lanes && workload.shortcuts != Shortcuts::never &&
           !workload.needs_single_pair_route();
}

bool is_faster_singly(const Workload& workload, const SequencePair& pair) {
    const Costs& costs = workload.scheme.costs(/*transposed=*/false);
    const auto [query_start, query_end, target_start, target_end] = costs.free_ends;
    // Residues without a match widen the band, unless they are the free ends of the target.
    const bool samples_query =
        costs.local || (target_start && target_end) || pair.query.size >= pair.target.size;
    const int64_t matches = count_collinear_matches(
        samples_query ? pair.query : pair.target, samples_query ? pair.target : pair.query,
        KmerSet::length_for(workload.scheme.nucleotides));
    const bool lanes_fill_band = !workload.hits && !costs.local && !query_start && !query_end &&
                                 !target_start && !target_end;
    return double(matches) >=
           sample_size * (lanes_fill_band ? min_matched_to_beat_band : min_matched);
}

}  // namespace nwsw
