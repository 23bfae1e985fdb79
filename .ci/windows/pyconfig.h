// What Python's headers need to know of 64-bit Windows, for a Python that comes without this file.
#pragma once

#include <io.h>
#include <stddef.h>

#ifndef MS_WIN64
#error "As with python.org's header, a compiler other than MSVC must be given MS_WIN64"
#endif

#define MS_WINDOWS
#define MS_WIN32
#define NT_THREADS
#define Py_ENABLE_SHARED 1
#define HAVE_DECLSPEC_DLL
#define HAVE_SSIZE_T 1
#define HAVE_SYS_TYPES_H 1
#define HAVE_WCHAR_H 1
#define WITH_THREAD
#define PY_LONG_LONG long long

#define SIZEOF_SHORT 2
#define SIZEOF_INT 4
#define SIZEOF_LONG 4
#define SIZEOF_LONG_LONG 8
#define SIZEOF_VOID_P 8
#define SIZEOF_SIZE_T 8
#define SIZEOF_TIME_T 8
#define SIZEOF_WCHAR_T 2
#define SIZEOF_PID_T 4
#define ALIGNOF_LONG 4
#define ALIGNOF_SIZE_T 8
