// Detects which SIMD builds of the alignment kernels this CPU and operating system can run. Each
// build is a copy of kernel_table.cpp, compiled for one instruction set.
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
constexpr unsigned avx_registers = 0b110;                            // XMM and YMM
[[maybe_unused]] constexpr unsigned avx512_registers = 0b1110'0110;  // also opmask and ZMM

// Whether the CPU has the instructions (bits of CPUID leaf 7), and the operating system saves their
// registers (bits of XCR0). Both are read directly, because with some compilers
// __builtin_cpu_supports always returns false.
static bool can_use(unsigned instructions, unsigned registers) {
    unsigned eax, ebx, ecx, edx;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !(ecx & bit_OSXSAVE)) return false;
    __asm__ volatile("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
    if ((eax & registers) != registers) return false;
    return __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) && (ebx & instructions) == instructions;
}
#endif

std::vector<const SimdBuild*> usable_builds() {
    std::vector<const SimdBuild*> builds;
#if defined(NWSW_HAS_AVX512)
    if (can_use(bit_AVX2 | bit_AVX512F | bit_AVX512BW | bit_AVX512VL, avx512_registers))
        builds.push_back(&avx512::build);
#endif
#if defined(NWSW_HAS_AVX2)
    if (can_use(bit_AVX2, avx_registers)) builds.push_back(&avx2::build);
#endif
#if defined(NWSW_HAS_NEON)
    builds.push_back(&neon::build);  // part of every 64-bit ARM processor
#endif
    builds.push_back(&generic::build);
    return builds;
}

}  // namespace nwsw
