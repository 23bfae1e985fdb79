// A record's genes, and which of them lie near a slice: the twin of model/genes.py.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace nwsw {

struct Gene {
    using Slices = std::vector<std::pair<int64_t, int64_t>>;

    std::string prefix;
    Slices parts, splice_sites;
    bool is_minus;
    int64_t skipped;       // letters before the first codon
    std::string residues;  // of AAA, AAC ... TTT
    std::string starts;    // the codons that are M in first place, parted by spaces
};

class Genes {
  public:
    void add(Gene gene) {
        for (const auto& [start, stop] : gene.parts) {
            const auto last = size_t(stop + splice_site) / bin;
            by_bin_.resize(std::max(by_bin_.size(), last + 1));
            for (auto at = size_t(std::max<int64_t>(start - splice_site, 0)) / bin; at <= last;
                 ++at)
                by_bin_[at].push_back(genes_.size());
        }
        genes_.push_back(std::move(gene));
    }

    const Gene& operator[](size_t number) const { return genes_[number]; }

    template <class Visit>
    void for_each_near(int64_t start, int64_t stop, Visit visit) const {
        const size_t end = std::min(size_t(stop) / bin + 1, by_bin_.size());
        for (size_t at = size_t(start) / bin; at < end; ++at)
            for (const size_t number : by_bin_[at]) visit(number);
    }

  private:
    static constexpr size_t bin = 1024;
    static constexpr int64_t splice_site = 2;
    std::vector<Gene> genes_;
    std::vector<std::vector<size_t>> by_bin_;
};

}  // namespace nwsw
