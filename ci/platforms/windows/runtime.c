/* The few things that Microsoft's C runtime links statically, and so no DLL exports. */

/* The compiler refers to this wherever it uses floating point. */
int _fltused;

/* A C++ exception's type refers to the virtual table of type_info, but never calls through it. */
void *type_info_table[1] __asm__("??_7type_info@@6B@");

/* The entry point of a DLL. Nothing here has a constructor to run. */
int
_DllMainCRTStartup(void *module, unsigned long reason, void *reserved)
{
    (void)module, (void)reason, (void)reserved;
    return 1;
}
