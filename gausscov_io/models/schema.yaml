type: object
required: [classes, link, unnamed_width, columns, fits]
properties:
  classes: {type: [array, "null"], minItems: 2, items: {type: string}}
  link: {enum: [identity, logit, log]}
  offset:
    type: [object, "null"]
    required: [name]
    properties: {name: {type: [string, "null"]}}
  unnamed_width: {type: [integer, "null"]}
  notes: {type: array, items: {type: string}}
  columns:
    type: array
    items:
      type: object
      required: [name, occurrence, levels]
      properties:
        name: {type: string}
        allele: {type: string}
        occurrence: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
        levels: {type: [array, "null"], minItems: 1, items: {type: string}}
  fits:
    type: array
    minItems: 1
    items:
      type: object
      required: [class, intercept, terms]
      properties:
        class: {type: [string, "null"]}
        intercept: {type: number}
        terms:
          type: array
          items:
            type: object
            required: [coefficient, factors]
            properties:
              coefficient: {type: number}
              factors:
                type: array
                items:
                  type: object
                  required: [column]
                  properties: {column: {type: integer, minimum: 0}, level: {type: string}, mean: {type: number}}
