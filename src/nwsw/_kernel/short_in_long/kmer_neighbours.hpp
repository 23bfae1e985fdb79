// Short DNA within a few edits of somewhere in a long text, found in one pass for all the patterns.
//
// Cut a pattern into k / 2 + 1 parts. An alignment with at most k edits leaves some part with at
// most one. So the text there begins with a neighbour of that part's first letters: those letters
// with no edit or with one. Only where the text holds a neighbour is the edit distance worked out.
#pragma once

#include <array>

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/kmer_index.hpp"

namespace nwsw {

bool supports_kmer_neighbours(const Scheme& scheme);

class KmerNeighbourIndex {
  public:
    static bool can_index(const Costs& costs, SequenceView pattern, int64_t max_edits,
                          bool force_shortcuts);

    // The longest pattern comes first.
    KmerNeighbourIndex(const Scheme& scheme, bool transposed,
                       const std::vector<SequenceView>& patterns, int64_t max_edits);

    // A pattern that is further away than `max_edits` gets some greater distance.
    std::vector<EditHit> scan(SequenceView text, Worker& worker) const;

  private:
    struct Entry {
        uint32_t kmer;
        int32_t pattern, offset, next;
    };
    using Matches = std::array<uint64_t, base_count + 1>;  // the last is for every other letter

    void add(uint32_t kmer, int32_t pattern, int32_t offset);
    void keep_nearest(SequenceView text, int64_t start, size_t pattern, EditHit& nearest) const;
    std::vector<EditHit> scan_every_letter(SequenceView text, Worker& worker) const;

    const Costs& costs_;
    const CodeLists& zero_score_codes_;
    const std::vector<SequenceView>& patterns_;
    const int64_t max_edits_;
    int64_t length_;              // of a word
    std::vector<uint64_t> held_;  // a bit for each word
    std::vector<int32_t> firsts_;
    std::vector<Entry> entries_;
    std::vector<Matches> matches_;
};

}  // namespace nwsw
