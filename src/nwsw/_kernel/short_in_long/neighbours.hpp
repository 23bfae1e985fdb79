// Short DNA within a few edits of somewhere in a long text, found in one pass for all the patterns.
//
// Cut a pattern into k / 2 + 1 parts. An alignment with at most k edits leaves some part with at
// most one. So the text there begins with a neighbour of that part's first letters: those letters
// with no edit or with one. Only where the text holds a neighbour is the edit distance worked out.
#pragma once

#include <array>

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/word_index.hpp"

namespace nwsw {

bool suits_neighbours(const Scheme& scheme);

class Neighbours {
  public:
    static bool can_hold(const Costs& costs, Text pattern, int64_t most_edits, bool eager);

    // The longest pattern comes first.
    Neighbours(const Scheme& scheme, bool transposed, const std::vector<Text>& patterns,
               int64_t most_edits);

    // A pattern that is further away than `most_edits` gets some greater distance.
    std::vector<Nearest> scan(Text text, Worker& worker) const;

  private:
    struct Entry {
        uint32_t word;
        int32_t pattern, offset, next;
    };
    using Matches = std::array<uint64_t, bases + 1>;  // the last is for every other letter

    void add(uint32_t word, int32_t pattern, int32_t offset);
    void keep_nearest(Text text, int64_t start, size_t pattern, Nearest& nearest) const;
    std::vector<Nearest> scan_every_letter(Text text, Worker& worker) const;

    const Costs& costs_;
    const Partners& costless_;
    const std::vector<Text>& patterns_;
    const int64_t most_edits_;
    int64_t length_;              // of a word
    std::vector<uint64_t> held_;  // a bit for each word
    std::vector<int32_t> firsts_;
    std::vector<Entry> entries_;
    std::vector<Matches> matches_;
};

}  // namespace nwsw
