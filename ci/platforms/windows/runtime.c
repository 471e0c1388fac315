/* The few things that Microsoft's C runtime links statically, and so no DLL exports. */

/* The compiler refers to this wherever it uses floating point. */
int _fltused;

/* A C++ exception's type refers to the virtual table of type_info, but never calls through it. */
void *type_info_table[1] __asm__("??_7type_info@@6B@");

/* The linker sorts the sections of constructors by name, so all lie between these two. */
typedef void (*constructor)(void);
#pragma section(".CRT$XCA", read)
#pragma section(".CRT$XCZ", read)
__declspec(allocate(".CRT$XCA")) static const constructor first = 0;
__declspec(allocate(".CRT$XCZ")) static const constructor last = 0;

enum { PROCESS_ATTACH = 1 };

/* The entry point of a DLL. */
int
_DllMainCRTStartup(void *module, unsigned long reason, void *reserved)
{
    const constructor *volatile entry = &first;
    (void)module, (void)reserved;
    for (; reason == PROCESS_ATTACH && entry != &last; entry++) {
        if (*entry) {
            (*entry)();
        }
    }
    return 1;
}
