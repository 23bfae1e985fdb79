// Finds short DNA patterns within d edits in a long sequence (the text), in one pass for all the
// patterns.
//
// Cut a pattern into d / 2 + 1 parts. By the pigeonhole principle, an alignment with at most d
// edits has at most one edit in some part. So the text that is aligned to that part begins with a
// "neighbour" of that part's first k-mer: the k-mer itself, or the k-mer after one edit. The index
// holds all these neighbours, and the edit distance is computed only where the text contains a
// neighbour.
#pragma once

#include <array>

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/kmer_index.hpp"

namespace nwsw {

// Returns whether the scoring is for nucleotides, and each base matches only itself for free.
bool supports_kmer_neighbours(const Scheme& scheme);

class KmerNeighbourIndex {
  public:
    // `force_shortcuts` lets tests index patterns that are too short for the index to save time.
    static bool can_index(const Costs& costs, SequenceView pattern, int64_t max_edits,
                          bool force_shortcuts);

    // `patterns` must be sorted longest first, and must outlive the index.
    KmerNeighbourIndex(const Scheme& scheme, bool transposed,
                       const std::vector<SequenceView>& patterns, int64_t max_edits);

    // Returns the best hit of each pattern. A pattern with no hit within `max_edits` gets a
    // distance above `max_edits`, which need not be its true distance.
    std::vector<EditHit> scan(SequenceView text, Worker& worker) const;

  private:
    // A neighbour of the k-mer at `offset` in `pattern`. `next` is the bucket's next entry, or -1.
    struct Entry {
        uint32_t kmer;
        int32_t pattern, offset, next;
    };
    // For each base, a bit mask of its positions in a pattern. The last mask is empty, and serves
    // all other letter codes.
    using MatchMasks = std::array<uint64_t, base_count + 1>;

    void add(uint32_t kmer, int32_t pattern, int32_t offset);
    void verify_candidate(SequenceView text, int64_t start, size_t pattern,
                          EditHit& best_hit) const;
    std::vector<EditHit> scan_without_index(SequenceView text, Worker& worker) const;

    const Costs& costs_;
    const CodeLists& zero_score_codes_;
    const std::vector<SequenceView>& patterns_;
    const int64_t max_edits_;
    int64_t kmer_length_;
    std::vector<uint64_t> is_indexed_;   // one bit for each possible k-mer
    std::vector<int32_t> bucket_heads_;  // the first entry of each hash bucket, or -1
    std::vector<Entry> entries_;
    std::vector<MatchMasks> match_masks_;
};

}  // namespace nwsw
