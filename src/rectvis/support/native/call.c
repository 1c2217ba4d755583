/* Call a kernel's machine code: check the arguments, release Python's lock, wrap the result.
 * signature.py describes the forms and the words. portable.py does the same without C. */

#define PY_SSIZE_T_CLEAN
#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#include <Python.h>
#include <numpy/arrayobject.h>
#include <numpy/arrayscalars.h>

enum { MOST_WORDS = 4096 };

typedef union { int64_t whole; double real; void *pointer; } Word;
typedef int (*Entry)(Word *arguments, Word *result);

/* The head of a block of memory.ll. */
typedef struct Block { int64_t references; void (*drop)(struct Block *); } Block;

/* A form. Those of a tuple's items follow it. */
typedef struct {
    int kind;
    int count;      /* the items of a tuple, or the dimensions of an array */
    PyObject *type; /* the class of a named tuple, or the dtype of an array */
} Form;

/* It lives as long as the machine code, which is never unloaded. */
typedef struct {
    Entry entry;
    Form *arguments, *result;
    PyObject *refuse, *fail;
} Kernel;

typedef struct { const Form *form; Word *word; } Cursor;

/* Writes a value as words. Returns 0 if it does not fit its form. */
static int take(PyObject *value, Cursor *at) {
    const Form *form = at->form++;
    switch (form->kind) {
    case 'a': {
        PyArrayObject *array = (PyArrayObject *)value;
        if (!PyArray_Check(value) || PyArray_NDIM(array) != form->count
            || !PyArray_CHKFLAGS(array, NPY_ARRAY_C_CONTIGUOUS | NPY_ARRAY_ALIGNED))
            return 0;
        PyArray_Descr *type = (PyArray_Descr *)form->type;
        if (PyArray_DESCR(array) != type && !PyArray_EquivTypes(PyArray_DESCR(array), type))
            return 0;
        at->word++->pointer = value;
        at->word++->pointer = PyArray_DATA(array);
        for (int i = 0; i < form->count; i++) at->word++->whole = PyArray_DIM(array, i);
        return 1;
    }
    case 't':
        if (!PyTuple_Check(value) || PyTuple_GET_SIZE(value) != form->count) return 0;
        for (int i = 0; i < form->count; i++)
            if (!take(PyTuple_GET_ITEM(value, i), at)) return 0;
        return 1;
    case 'i':
        if (!PyLong_Check(value) && !PyArray_IsScalar(value, Integer)) return 0;
        return (at->word++->whole = PyLong_AsLongLong(value)) != -1 || !PyErr_Occurred();
    case 'f':
        if (!PyFloat_Check(value) && !PyLong_Check(value) && !PyArray_IsScalar(value, Floating)
            && !PyArray_IsScalar(value, Integer))
            return 0;
        return (at->word++->real = PyFloat_AsDouble(value)) != -1 || !PyErr_Occurred();
    case 'b':
        if (!PyBool_Check(value) && !PyArray_IsScalar(value, Bool)) return 0;
        at->word++->whole = PyObject_IsTrue(value);
        return 1;
    default:
        return value == Py_None;
    }
}

static void drop_block(PyObject *capsule) {
    Block *block = PyCapsule_GetPointer(capsule, NULL);
    block->drop(block);
}

static PyObject *give_array(const Form *form, Cursor *at) {
    Block *block = at->word++->pointer;
    PyObject *parent = at->word++->pointer;
    void *data = at->word++->pointer;
    npy_intp shape[NPY_MAXDIMS];
    for (int i = 0; i < form->count; i++) shape[i] = at->word++->whole;

    /* With neither a block nor a parent, it is a constant of the machine code. */
    PyObject *owner = block ? PyCapsule_New(block, NULL, drop_block)
                            : Py_NewRef(parent ? parent : Py_None);
    if (!owner) return NULL;
    int writable = block || (parent && PyArray_ISWRITEABLE((PyArrayObject *)parent));
    PyObject *array = PyArray_NewFromDescr(
        &PyArray_Type, (PyArray_Descr *)Py_NewRef(form->type), form->count, shape, NULL, data,
        writable ? NPY_ARRAY_CARRAY : NPY_ARRAY_CARRAY_RO, NULL);
    if (!array) Py_DECREF(owner);
    else if (PyArray_SetBaseObject((PyArrayObject *)array, owner) < 0) Py_CLEAR(array);
    return array;
}

/* Reads a value from words. */
static PyObject *give(Cursor *at) {
    const Form *form = at->form++;
    switch (form->kind) {
    case 'a': return give_array(form, at);
    case 'i': return PyLong_FromLongLong(at->word++->whole);
    case 'f': return PyFloat_FromDouble(at->word++->real);
    case 'b': return PyBool_FromLong(at->word++->whole != 0);
    case 'n': Py_RETURN_NONE;
    }
    PyObject *items = PyTuple_New(form->count);
    for (int i = 0; items && i < form->count; i++) {
        PyObject *item = give(at);
        if (item) PyTuple_SET_ITEM(items, i, item);
        else Py_CLEAR(items);
    }
    if (items && form->type) Py_SETREF(items, PyObject_Call(form->type, items, NULL));
    return items;
}

static PyObject *call(PyObject *capsule, PyObject *arguments) {
    Kernel *kernel = PyCapsule_GetPointer(capsule, NULL);
    Word words[MOST_WORDS];
    Cursor at = {kernel->arguments, words};
    if (!take(arguments, &at)) {
        PyErr_Clear();
        Py_XDECREF(PyObject_Call(kernel->refuse, arguments, NULL));
        return PyErr_Occurred() ? NULL : PyErr_Format(PyExc_TypeError, "bad kernel argument");
    }
    int failed;
    Py_BEGIN_ALLOW_THREADS
    failed = kernel->entry(words, at.word);
    Py_END_ALLOW_THREADS
    if (failed)
        return PyObject_CallFunction(
            kernel->fail, "LL", (long long)at.word[0].whole, (long long)at.word[1].whole);
    at.form = kernel->result;
    return give(&at);
}

/* An upper bound on both the Forms and the words that a form needs. */
static Py_ssize_t room_for(PyObject *form) {
    Py_ssize_t room = 1;
    int kind = PyUnicode_READ_CHAR(PyTuple_GET_ITEM(form, 0), 0);
    if (kind == 'a') room = 3 + PyLong_AsSsize_t(PyTuple_GET_ITEM(form, 2));
    if (kind == 't') {
        PyObject *items = PyTuple_GET_ITEM(form, 1);
        for (int i = 0; i < PyTuple_GET_SIZE(items); i++)
            room += room_for(PyTuple_GET_ITEM(items, i));
    }
    return room;
}

/* Returns the place after the Forms that it wrote, or NULL. Only results need `find_class`. */
static Form *flatten(PyObject *form, Form *flat, PyObject *find_class) {
    *flat = (Form){PyUnicode_READ_CHAR(PyTuple_GET_ITEM(form, 0), 0), 0, NULL};
    Form *next = flat + 1;
    if (flat->kind == 'a') {
        flat->count = PyLong_AsLong(PyTuple_GET_ITEM(form, 2));
        if (!PyArray_DescrConverter(PyTuple_GET_ITEM(form, 1), (PyArray_Descr **)&flat->type))
            return NULL;
    }
    if (flat->kind == 't') {
        PyObject *items = PyTuple_GET_ITEM(form, 1);
        flat->count = PyTuple_GET_SIZE(items);
        if (find_class && PyTuple_GET_SIZE(form) > 2) {
            flat->type = PyObject_CallFunctionObjArgs(
                find_class, PyTuple_GET_ITEM(form, 2), PyTuple_GET_ITEM(form, 3), NULL);
            if (!flat->type) return NULL;
        }
        for (int i = 0; next && i < flat->count; i++)
            next = flatten(PyTuple_GET_ITEM(items, i), next, find_class);
    }
    return next;
}

static PyObject *bind(PyObject *module, PyObject *given) {
    static PyMethodDef method = {"kernel", call, METH_VARARGS, NULL};
    unsigned long long address;
    PyObject *arguments, *result, *refuse, *fail, *find_class;
    if (!PyArg_ParseTuple(given, "KOOOOO", &address, &arguments, &result, &refuse, &fail,
                          &find_class))
        return NULL;
    Py_ssize_t room = room_for(arguments) + room_for(result);
    if (room > MOST_WORDS) return PyErr_Format(PyExc_TypeError, "a kernel takes too many arrays");

    Kernel *kernel = PyMem_Malloc(sizeof(Kernel) + room * sizeof(Form));
    if (!kernel) return PyErr_NoMemory();
    *kernel = (Kernel){(Entry)(uintptr_t)address, (Form *)(kernel + 1), NULL, Py_NewRef(refuse),
                       Py_NewRef(fail)};
    kernel->result = flatten(arguments, kernel->arguments, NULL);
    if (!kernel->result || !flatten(result, kernel->result, find_class)) return NULL;
    PyObject *capsule = PyCapsule_New(kernel, NULL, NULL);
    if (capsule) Py_SETREF(capsule, PyCFunction_New(&method, capsule));
    return capsule;
}

PyMODINIT_FUNC PyInit_call(void) {
    static PyMethodDef methods[] = {{"bind", bind, METH_VARARGS, NULL}, {NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, "call", NULL, -1, methods};
    import_array();
    return PyModule_Create(&module);
}
