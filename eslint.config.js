import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/vendor/', '**/bin/', '**/obj/', 'artifacts/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, d3: 'readonly', fflate: 'readonly' } },
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'html'].map((property) => ({ property, message: "Users' text must stay text." })),
      ],
    },
  },
];
