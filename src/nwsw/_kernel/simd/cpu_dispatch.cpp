#include "simd/cpu_dispatch.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace nwsw {

// clang-format off
namespace generic { extern const SimdBuild build; }
namespace avx2 { extern const SimdBuild build; }
namespace avx512 { extern const SimdBuild build; }
namespace neon { extern const SimdBuild build; }
// clang-format on

#if defined(__x86_64__)
// The CPU must have the instructions, and the system must save their registers. They are asked
// directly, since some compilers' __builtin_cpu_supports always says no.
static bool can_use(unsigned instructions, unsigned registers) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & registers) != registers) return false;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & instructions) == instructions;
}
#endif

std::vector<const SimdBuild*> usable_builds() {
    std::vector<const SimdBuild*> builds;
#if defined(NWSW_HAS_AVX512)
    if (can_use(bit_AVX2 | bit_AVX512F | bit_AVX512BW | bit_AVX512VL, 0b1110'0110))
        builds.push_back(&avx512::build);
#endif
#if defined(NWSW_HAS_AVX2)
    if (can_use(bit_AVX2, 0b110)) builds.push_back(&avx2::build);
#endif
#if defined(NWSW_HAS_NEON)
    builds.push_back(&neon::build);  // part of every 64-bit ARM processor
#endif
    builds.push_back(&generic::build);
    return builds;
}

}  // namespace nwsw
