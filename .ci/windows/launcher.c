// A python.exe, for a python311.dll that comes without one.
#include <wchar.h>

int Py_Main(int count, wchar_t** words);

int wmain(int count, wchar_t** words) { return Py_Main(count, words); }
